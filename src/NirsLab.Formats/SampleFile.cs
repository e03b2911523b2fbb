namespace NirsLab.Formats;

/// <summary>Opens a file whose samples are read when they are needed, which may be long after its header was.</summary>
internal sealed class SampleFile(string path)
{
    private const int BufferBytes = 1 << 14;

    private readonly string _path = Path.GetFullPath(path);

    /// <summary>Fills a buffer from a position, and fails if the file has become too short for that.</summary>
    public static void Fill(Stream file, long position, Span<byte> bytes)
    {
        file.Position = position;
        if (file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Changed();
        }
    }

    /// <summary>Returns the exception for a file that has changed since it was opened.</summary>
    public static InputException Changed() =>
        new("The recording's file has been changed or removed since it was opened. Open it again.");

    /// <summary>Returns a count of samples, and refuses one whose times would not fit one array.</summary>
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

    /// <summary>Returns the number of values in a block, and refuses one that would not fit one array.</summary>
    public static int ValueCount(int samples, int channels)
    {
        var count = (long)samples * channels;
        if (count > Array.MaxLength)
        {
            throw new InputException("It is too long to hold in memory.");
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
                BufferBytes
            );
        }
        catch (IOException exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Changed();
        }
    }
}
