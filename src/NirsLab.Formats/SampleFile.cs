namespace NirsLab.Formats;

/// <summary>A file whose samples are read when they are needed, which may be long after it was opened.</summary>
internal sealed class SampleFile(string path)
{
    private readonly string _path = Path.GetFullPath(path);

    public static void Fill(Stream file, long position, Span<byte> bytes)
    {
        file.Position = position;
        if (file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Changed();
        }
    }

    public static InputException Changed() =>
        new("The recording's file has been changed or removed since it was opened. Open it again.");

    /// <summary>Refuses a count whose times would not fit one array.</summary>
    public static int SampleCount(long count)
    {
        if (count > Array.MaxLength)
        {
            throw new InputException(
                $"It has {count} samples in a channel, which is too many. Export a shorter part of it."
            );
        }

        return (int)count;
    }

    public FileStream Open()
    {
        try
        {
            return new FileStream(
                _path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 14
            );
        }
        catch (IOException exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Changed();
        }
    }
}
