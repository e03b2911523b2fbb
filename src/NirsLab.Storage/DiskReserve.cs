namespace NirsLab.Storage;

/// <summary>
/// Keeps some disk space taken, and gives it up when the disk fills. The catalog can then still be used, so pages can
/// show the alarm and a session can be stopped.
/// </summary>
public sealed class DiskReserve(LabFolder folder)
{
    internal const string FileName = "space.reserve";
    internal const long Bytes = 16_000_000;

    // Below this, the catalog could not even be opened.
    internal const long MinFreeBytes = 2_000_000;

    // The reserve is taken only from a disk with room to spare, so that it is never what fills the disk.
    private const long FreeBytesToTakeIt = 10 * Bytes;

    private string FilePath => Path.Combine(folder.Root, FileName);

    /// <summary>Gives the reserve up if the disk is full. Returns whether it did.</summary>
    public bool ReleaseIfNeeded()
    {
        var isNeeded = folder.FreeBytes() < MinFreeBytes && File.Exists(FilePath);
        if (isNeeded)
        {
            File.Delete(FilePath);
        }

        return isNeeded;
    }

    /// <summary>Takes the reserve, if it is not held and there is room for it.</summary>
    public void TakeIfPossible()
    {
        if (folder.FreeBytes() > FreeBytesToTakeIt && !File.Exists(FilePath))
        {
            // Two programs may take it at once, so the file is shared.
            using var file = File.OpenHandle(
                FilePath,
                FileMode.Create,
                FileAccess.Write,
                FileShare.ReadWrite,
                preallocationSize: Bytes
            );
            RandomAccess.SetLength(file, Bytes);
        }
    }
}
