using System.Diagnostics;

namespace NirsLab.Storage;

/// <summary>Takes locks that the operating system releases when their process dies.</summary>
internal static class FileLock
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Takes the lock, or returns null while someone else holds it.</summary>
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

    /// <summary>Waits for the lock, and throws if it does not come free in time.</summary>
    public static async Task<FileStream> TakeAsync(string path, TimeSpan timeout)
    {
        var started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started) < timeout)
        {
            if (TryTake(path) is { } taken)
            {
                return taken;
            }

            await Task.Delay(RetryInterval);
        }

        throw new IOException($"{Path.GetFileName(path)} is held by another program, or cannot be written.");
    }
}
