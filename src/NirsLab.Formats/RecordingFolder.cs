using System.IO.Enumeration;

namespace NirsLab.Formats;

/// <summary>Finds and reads the one recording in a folder, at any depth.</summary>
internal static class RecordingFolder
{
    public const int MostEntries = 10_000;

    // Tables of events or channels, and packed copies, lie beside recordings more often than they are one.
    private static readonly string[] SideExtensions = [".csv", ".zip"];

    /// <summary>What an operating system adds to a folder or an archive.</summary>
    public static bool IsLitter(string name) =>
        name is "__MACOSX" or ".DS_Store" or "Thumbs.db" || name.StartsWith("._", StringComparison.Ordinal);

    public static Recording Read(string folder, IReadOnlyList<RecordingFormat> formats, ReadOptions options)
    {
        string Names(IEnumerable<Candidate> some) =>
            StreamNotices.List(
                some.Select(candidate => $"\"{Path.GetRelativePath(folder, candidate.Path).Replace('\\', '/')}\"")
            );

        var files = Files(folder);
        var all = Candidates(files, formats);
        var found = all.Where(candidate => !SideExtensions.Contains(candidate.Format.Extension)).ToList()
            is { Count: > 0 } main
            ? main
            : all;
        if (found.Count > 1)
        {
            throw new InputException($"It holds {found.Count} recordings: {Names(found)}. Give one at a time.");
        }

        // A file that only has a recording's name is read too, for its own refusal says more than ours could.
        var path =
            found is [var only] ? only.Path
            : files.Where(file => formats.Any(format => format.IsNamedFor(file))).ToList() is [var named] ? named
            : throw new InputException(
                "It holds no recording in a known format. Export the recording again from the instrument's software."
            );
        try
        {
            var recording = RecordingFiles.Parse(path, options);
            return all.Count > found.Count
                ? recording with
                {
                    Notices =
                    [
                        .. recording.Notices,
                        $"Other files beside the recording were not read: {Names(all.Except(found))}.",
                    ],
                }
                : recording;
        }
        catch (InputException refusal)
        {
            throw new InputException($"It holds \"{Path.GetFileName(path)}\". {refusal.Message}", refusal);
        }
    }

    private static List<Candidate> Candidates(List<string> files, IReadOnlyList<RecordingFormat> formats)
    {
        List<Candidate> Recognized(Func<RecordingFormat, string, bool> isTried) =>
            [
                .. files
                    .Where(path => new FileInfo(path).Length > 0)
                    .Select(path =>
                        formats.FirstOrDefault(format => isTried(format, path) && format.Recognizes(path)) is { } format
                            ? new Candidate(path, format)
                            : null
                    )
                    .OfType<Candidate>(),
            ];

        // Among other files a name counts too, or every MATLAB file would be a recording.
        var candidates = Recognized((format, path) => format.HasExtension(path)) is { Count: > 0 } named
            ? named
            : Recognized((_, _) => true);
        var covered = new HashSet<string>();
        foreach (var neighbours in candidates.GroupBy(candidate => Path.GetDirectoryName(candidate.Path)))
        {
            foreach (var main in neighbours.Where(candidate => !covered.Contains(candidate.Path)))
            {
                covered.UnionWith(
                    main.Format.PartsOf(
                        main.Path,
                        neighbours.Select(other => other.Path).Where(path => path != main.Path)
                    )
                );
            }
        }

        return [.. candidates.Where(candidate => !covered.Contains(candidate.Path))];
    }

    private static List<string> Files(string folder)
    {
        // Links to folders are not followed: they can form a loop.
        var entries = new FileSystemEnumerable<(string Path, bool IsFolder)>(
            folder,
            (ref entry) => (entry.ToFullPath(), entry.IsDirectory),
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }
        )
        {
            ShouldIncludePredicate = (ref entry) => !IsLitter(entry.FileName.ToString()),
            ShouldRecursePredicate = (ref entry) =>
                entry.FileName is not (['.', ..] or "__MACOSX")
                && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }
            .Take(MostEntries + 1)
            .ToList();
        if (entries.Count > MostEntries)
        {
            throw new InputException($"It holds more than {MostEntries} files. Give the folder of one recording.");
        }

        return
        [
            .. entries
                .Where(entry => !entry.IsFolder)
                .Select(entry => entry.Path)
                .Where(File.Exists)
                .Order(StringComparer.Ordinal),
        ];
    }

    private sealed record Candidate(string Path, RecordingFormat Format);
}
