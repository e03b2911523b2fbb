namespace NirsLab.Formats.Matlab;

/// <summary>
/// Limits the memory that one file may take. Compression and narrow types let a small file ask for very much.
/// </summary>
internal sealed class MatBudget
{
    private long _remainingBytes = RecordingFiles.MaxBytes;

    public bool IsSpent => _remainingBytes < 0;

    public void Spend(long bytes)
    {
        _remainingBytes -= bytes;
        if (IsSpent)
        {
            throw new InputException(
                "It unpacks to more than the 2 GB that NirsLab reads. Export a shorter part of the recording."
            );
        }
    }
}
