using NirsLab.Formats;

namespace NirsLab.Lab.Imports;

/// <summary>
/// The files that one user has dropped on one import page. They are deleted with the page, so that no original, with
/// the names in its header, stays on the server.
/// </summary>
public sealed class DroppedFiles(string ownerId, Scratch scratch) : IDisposable
{
    public const long MaxFileBytes = 2 * BytesPerGigabyte;
    public const long MaxTotalBytes = 20 * BytesPerGigabyte;
    public const int MaxFiles = 2000;

    private const long BytesPerGigabyte = 1L << 30;
    private const int BufferBytes = 128 * 1024;
    private const int MaxFolderDepth = 12;
    private const int MaxNameLength = 200;
    private const string ForbiddenOnWindows = "<>:\"|?*";

    private readonly HashSet<string> _offeredPaths = [];
    private readonly HashSet<string> _importedSessionIds = [];
    private readonly Lock _gate = new();
    private long _totalBytes;
    private int _fileCount;

    public Guid Id { get; } = Guid.NewGuid();

    public string OwnerId => ownerId;

    private string Root => scratch.PathOf("files");

    /// <summary>Writes a file as it arrives. One that breaks off or is too large leaves nothing behind.</summary>
    /// <param name="name">
    /// The file's name with its folders, as the browser gave it. Vendors' files find each other by name.
    /// </param>
    public async Task ReceiveAsync(string name, Stream content, CancellationToken cancellation)
    {
        var path = Path.Combine([Root, .. SafeSegments(name)]);
        if (Interlocked.Increment(ref _fileCount) > MaxFiles)
        {
            throw new InputException($"At most {MaxFiles} files can be dropped at once.");
        }

        var partialPath = scratch.PathOf(Guid.NewGuid().ToString("N"));
        try
        {
            await CopyAsync(name, content, partialPath, cancellation);
            if (Path.Exists(path) || WasOffered(path))
            {
                throw new InputException(
                    $"{name} could not be stored, since a file of that name has been dropped already."
                );
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(partialPath, path);
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            throw new DiskException($"{name} could not be stored. Check the server's free disk space.", error);
        }
        finally
        {
            File.Delete(partialPath);
        }
    }

    /// <summary>Returns the paths of the recordings among the files that have come since the last call.</summary>
    public List<string> TakeNew()
    {
        lock (_gate)
        {
            var allPaths = Directory.Exists(Root) ? Directory.GetFiles(Root, "*", SearchOption.AllDirectories) : [];
            var newPaths = allPaths
                .Where(path => !IsHidden(path))
                .Except(_offeredPaths)
                .Order(StringComparer.Ordinal)
                .ToList();
            _offeredPaths.UnionWith(newPaths);
            return RecordingFiles.RecordingsAmong(newPaths);
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Remembers a new session, if it may have come from one of these files.</summary>
    internal void NoteImport(string fileName, string sessionId)
    {
        lock (_gate)
        {
            if (_offeredPaths.Any(path => Path.GetFileName(path) == fileName))
            {
                _importedSessionIds.Add(sessionId);
            }
        }
    }

    /// <summary>
    /// Deletes the files if one of these sessions came from them, and returns false if that fails. All of them go,
    /// since
    /// a vendor's recording is spread over several.
    /// </summary>
    internal bool TryEraseIfSourceOf(IEnumerable<string> sessionIds)
    {
        lock (_gate)
        {
            try
            {
                if (_importedSessionIds.Overlaps(sessionIds) && Directory.Exists(Root))
                {
                    Directory.Delete(Root, recursive: true);
                }

                return true;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return false;
            }
        }
    }

    private static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    /// <summary>
    /// Splits a name from the browser into folder and file names that cannot lead out of the upload's folder on any
    /// operating system.
    /// </summary>
    private static string[] SafeSegments(string name)
    {
        var segments = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (segments.Length is 0 or > MaxFolderDepth || !segments.All(IsUsableName))
        {
            throw new InputException("A file's name or folder cannot be used. Rename it.");
        }

        return Array.ConvertAll(segments, SafeName);
    }

    private static bool IsUsableName(string name) => name.Length <= MaxNameLength && name.Trim('.', ' ').Length > 0;

    private static string SafeName(string name)
    {
        var letters = name.Select(letter =>
            char.IsControl(letter) || ForbiddenOnWindows.Contains(letter) ? '_' : letter
        );
        return FileNames.AvoidingDevices(string.Concat(letters));
    }

    private static async Task<int> ReadAsync(string name, Stream content, byte[] buffer, CancellationToken cancellation)
    {
        try
        {
            return await content.ReadAsync(buffer, cancellation);
        }
        catch (IOException error)
        {
            throw new InputException(
                $"{name} could not be stored, since its upload broke off. Check the connection.",
                error
            );
        }
    }

    private bool WasOffered(string path)
    {
        lock (_gate)
        {
            return _offeredPaths.Contains(path);
        }
    }

    /// <summary>Counts more bytes as received, and returns whether the total is still within its limit.</summary>
    private bool TryAddToTotal(int bytes) => Interlocked.Add(ref _totalBytes, bytes) <= MaxTotalBytes;

    private async Task CopyAsync(string name, Stream content, string path, CancellationToken cancellation)
    {
        await using var file = File.Create(path);
        var buffer = new byte[BufferBytes];
        var count = await ReadAsync(name, content, buffer, cancellation);
        while (count > 0)
        {
            var isFileTooLarge = file.Position + count > MaxFileBytes;
            if (isFileTooLarge || !TryAddToTotal(count))
            {
                throw new InputException(
                    $"{name} goes over the limit of {MaxFileBytes / BytesPerGigabyte} GB a file "
                        + $"and {MaxTotalBytes / BytesPerGigabyte} GB at once."
                );
            }

            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
            count = await ReadAsync(name, content, buffer, cancellation);
        }
    }
}
