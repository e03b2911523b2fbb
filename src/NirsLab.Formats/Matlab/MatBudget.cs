namespace NirsLab.Formats.Matlab;

/// <summary>
/// Limits the memory that reading one file may take. With compression and narrow types, a small file can unpack to a
/// huge size.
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
