namespace NirsLab.Web.Features.Imports;

/// <summary>What one user has dropped on one page. It is deleted with the page, so no original, with its header, stays on the server.</summary>
internal sealed class DroppedFiles(string ownerId, Scratch scratch) : IDisposable
{
    public const long FileLimitBytes = 2L << 30;
    public const long TotalLimitBytes = 20L << 30;
    public const int MostFiles = 2000;

    // The file that stands for a recording, where a format has several.
    private static readonly string[] MainExtensions =
    [
        ".snirf",
        ".nirs",
        ".wl1",
        ".edf",
        ".bdf",
        ".vhdr",
        ".xdf",
        ".xdfz",
        ".zip",
    ];
    private static readonly string[] TableExtensions = [".csv", ".tsv"];

    private readonly HashSet<string> _offered = [];
    private long _bytes;
    private int _files;

    public Guid Id { get; } = Guid.NewGuid();

    public string OwnerId => ownerId;

    private string Root => scratch.PathOf("files");

    /// <summary>Writes a file as it arrives. One that breaks off or is too large leaves nothing.</summary>
    /// <param name="name">With its folders, as the browser gave it. Vendors' files find each other by name.</param>
    public async Task ReceiveAsync(string name, Stream content, CancellationToken cancellation)
    {
        var path = Path.Combine([Root, .. Segments(name)]);
        if (Interlocked.Increment(ref _files) > MostFiles)
        {
            throw new InputException($"At most {MostFiles} files can be dropped at once.");
        }

        var partial = scratch.PathOf(Guid.NewGuid().ToString("N"));
        try
        {
            await using (var file = File.Create(partial))
            {
                await CopyAsync(name, content, file, cancellation);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(partial, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{name} could not be stored. Check the connection and the server's free disk space.",
                error
            );
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>The recordings among the files that have come since the last call.</summary>
    public List<string> TakeNew()
    {
        var files = (Directory.Exists(Root) ? Directory.GetFiles(Root, "*", SearchOption.AllDirectories) : [])
            .Where(path => !Path.GetFileName(path).StartsWith('.') && _offered.Add(path))
            .Order(StringComparer.Ordinal)
            .ToList();
        var vendorFolders = files.Where(path => Has(path, [".wl1"])).Select(Path.GetDirectoryName).ToHashSet();
        var recordings = files
            .Where(path =>
                Has(path, MainExtensions)
                || (Has(path, TableExtensions) && !vendorFolders.Contains(Path.GetDirectoryName(path)))
            )
            .ToList();

        // With no known name among them, their content must decide.
        return recordings.Count > 0 ? recordings : [.. files.Take(10)];
    }

    public void Dispose() => scratch.Dispose();

    private static bool Has(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static string[] Segments(string name)
    {
        var segments = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (
            segments.Length is 0 or > 12
            || segments.Any(segment => segment.Length > 200 || segment.Trim('.', ' ').Length == 0)
        )
        {
            throw new InputException("A file's name or folder cannot be used. Rename it.");
        }

        return Array.ConvertAll(segments, segment =>
            FileNames.AvoidingDevices(
                string.Concat(
                    segment.Select(letter => char.IsControl(letter) || "<>:\"|?*".Contains(letter) ? '_' : letter)
                )
            )
        );
    }

    private async Task CopyAsync(string name, Stream content, FileStream file, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 17];
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            if (file.Position + count > FileLimitBytes || Interlocked.Add(ref _bytes, count) > TotalLimitBytes)
            {
                throw new InputException(
                    $"{name} goes over the limit of {FileLimitBytes >> 30} GB a file and {TotalLimitBytes >> 30} GB at once."
                );
            }

            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
    }
}
