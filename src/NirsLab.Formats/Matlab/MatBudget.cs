namespace NirsLab.Formats.Matlab;

/// <summary>The memory that one file may take. Compression and narrow types let a small file ask for very much.</summary>
internal sealed class MatBudget
{
    private long _leftBytes = RecordingFiles.MostBytes;

    public bool IsSpent => _leftBytes < 0;

    public void Spend(long bytes)
    {
        if ((_leftBytes -= bytes) < 0)
        {
            throw new InputException(
                "It unpacks to more than the 2 GB that NirsLab reads. Export a shorter part of the recording."
            );
        }
    }
}
