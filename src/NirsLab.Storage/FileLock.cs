using System.Diagnostics;

namespace NirsLab.Storage;

/// <summary>A lock that the operating system releases when its process dies.</summary>
internal static class FileLock
{
    /// <summary>Null while someone else holds it.</summary>
    public static FileStream? TryTake(string path, FileOptions options = FileOptions.None)
    {
        try
        {
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                options
            );
        }
        catch (IOException)
        {
            return null;
        }
    }

    public static async Task<FileStream> TakeAsync(string path, TimeSpan patience)
    {
        var started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started) < patience)
        {
            if (TryTake(path) is { } taken)
            {
                return taken;
            }

            await Task.Delay(50);
        }

        throw new IOException($"{Path.GetFileName(path)} is held by another program, or cannot be written.");
    }
}
