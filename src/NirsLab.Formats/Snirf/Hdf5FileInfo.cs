namespace NirsLab.Formats.Snirf;

/// <summary>Describes an HDF5 file as it was when it was opened.</summary>
/// <param name="MayStayOnDisk">Whether signals are left in the file, to be read a block at a time.</param>
internal sealed record Hdf5FileInfo(string Path, long Length, DateTime WrittenUtc, bool MayStayOnDisk)
{
    /// <summary>
    /// A file smaller than this is loaded at once, so that the recording stays usable if the file is deleted.
    /// </summary>
    public const long MinLazyBytes = 16 << 20;

    /// <summary>Fills a buffer from an address, and fails if the file has changed since it was opened.</summary>
    public void Read(Span<byte> bytes, long address)
    {
        try
        {
            using var file = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0)
            {
                Position = address,
            };
            if (file.Length != Length || File.GetLastWriteTimeUtc(file.SafeFileHandle) != WrittenUtc)
            {
                throw new IOException("The file has changed.");
            }

            file.ReadExactly(bytes);
        }
        catch (IOException exception) when (DiskException.IsDiskFault(exception))
        {
            throw new DiskException(
                $"The disk that holds \"{System.IO.Path.GetFileName(Path)}\" is failing. "
                    + "Check the disk, or use a copy.",
                exception
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"\"{System.IO.Path.GetFileName(Path)}\" was moved or changed while it was in use. Open it again.",
                exception
            );
        }
    }
}
