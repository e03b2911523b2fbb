using System.IO.Enumeration;

namespace NirsLab.Formats;

/// <summary>Finds and reads the one recording in a folder, at any depth.</summary>
internal static class RecordingFolder
{
    public const int MaxEntries = 10_000;

    /// <summary>Returns whether a name is one that an operating system adds to a folder or an archive.</summary>
    public static bool IsSystemFile(string name) =>
        name is "__MACOSX" or ".DS_Store" or "Thumbs.db" || name.StartsWith("._", StringComparison.Ordinal);

    /// <summary>Reads the folder's recording, and refuses a folder that holds none or several.</summary>
    public static Recording Read(string folder, IReadOnlyList<RecordingFormat> formats, ReadOptions options)
    {
        var files = ListFiles(folder);
        var candidates = FindCandidates(files, formats);
        var preferred = candidates.Where(candidate => !candidate.Format.YieldsToOtherFormats).ToList();
        var found = preferred.Count > 0 ? preferred : candidates;
        if (found.Count > 1)
        {
            throw new InputException(
                $"It holds {found.Count} recordings: {ListNames(found, folder)}. Give one at a time."
            );
        }

        var path = found.Count == 1 ? found[0].Path : OnlyFileNamedAsRecording(files, formats);
        var recording = ReadFile(path, options);
        if (candidates.Count == found.Count)
        {
            return recording;
        }

        var passedOver = ListNames(candidates.Except(found), folder);
        return recording with
        {
            Notices = [.. recording.Notices, $"Other files beside the recording were not read: {passedOver}."],
        };
    }

    // A file with a recording's extension but unrecognised content is still read, since its format gives a more
    // specific error.
    private static string OnlyFileNamedAsRecording(List<string> files, IReadOnlyList<RecordingFormat> formats)
    {
        var named = files.Where(file => formats.Any(format => format.IsNamedFor(file))).ToList();
        if (named.Count != 1)
        {
            throw new InputException(
                "It holds no recording in a known format. Export the recording again from the instrument's software."
            );
        }

        return named[0];
    }

    private static Recording ReadFile(string path, ReadOptions options)
    {
        try
        {
            return RecordingFiles.Parse(path, options, RecordingFiles.Formats);
        }
        catch (InputException refusal)
        {
            throw new InputException($"It holds \"{Path.GetFileName(path)}\". {refusal.Message}", refusal);
        }
    }

    private static string ListNames(IEnumerable<Candidate> candidates, string folder)
    {
        var names = candidates.Select(candidate => Path.GetRelativePath(folder, candidate.Path).Replace('\\', '/'));
        return StreamNotices.List(names.Select(name => $"\"{name}\""));
    }

    /// <summary>Returns one file for each recording among the files.</summary>
    private static List<Candidate> FindCandidates(List<string> files, IReadOnlyList<RecordingFormat> formats)
    {
        // The extension must match too, or else every MATLAB file in the folder would count as a recording.
        var candidates = Recognize(files, formats, requiresExtension: true);
        if (candidates.Count == 0)
        {
            candidates = Recognize(files, formats, requiresExtension: false);
        }

        var partsOfOthers = new HashSet<string>();
        foreach (var neighbours in candidates.GroupBy(candidate => Path.GetDirectoryName(candidate.Path)))
        {
            foreach (var main in neighbours)
            {
                if (!partsOfOthers.Contains(main.Path))
                {
                    var otherPaths = neighbours.Select(other => other.Path).Where(path => path != main.Path);
                    partsOfOthers.UnionWith(main.Format.PartsOf(main.Path, otherPaths));
                }
            }
        }

        return [.. candidates.Where(candidate => !partsOfOthers.Contains(candidate.Path))];
    }

    private static List<Candidate> Recognize(
        List<string> files,
        IReadOnlyList<RecordingFormat> formats,
        bool requiresExtension
    )
    {
        var candidates = new List<Candidate>();
        foreach (var path in files.Where(path => new FileInfo(path).Length > 0))
        {
            var tried = requiresExtension ? formats.Where(format => format.HasExtension(path)) : formats;
            var recognized = tried.FirstOrDefault(format => format.Recognizes(path));
            if (recognized is not null)
            {
                candidates.Add(new Candidate(path, recognized));
            }
        }

        return candidates;
    }

    private static List<string> ListFiles(string folder)
    {
        var walk = new FileSystemEnumerable<(string Path, bool IsFolder)>(
            folder,
            (ref entry) => (entry.ToFullPath(), entry.IsDirectory),
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }
        )
        {
            ShouldIncludePredicate = (ref entry) => !IsSystemFile(entry.FileName.ToString()),
            ShouldRecursePredicate = ShouldEnter,
        };
        var entries = walk.Take(MaxEntries + 1).ToList();
        if (entries.Count > MaxEntries)
        {
            throw new InputException($"It holds more than {MaxEntries} files. Give the folder of one recording.");
        }

        var paths = entries.Where(entry => !entry.IsFolder).Select(entry => entry.Path);
        return [.. paths.Where(File.Exists).Order(StringComparer.Ordinal)];
    }

    private static bool ShouldEnter(ref FileSystemEntry folder)
    {
        var isHidden = folder.FileName is ['.', ..] or "__MACOSX";

        // Links to folders are not followed, since they can form a loop.
        return !isHidden && !folder.Attributes.HasFlag(FileAttributes.ReparsePoint);
    }

    /// <summary>A candidate is a file that a format has recognised.</summary>
    private sealed record Candidate(string Path, RecordingFormat Format);
}
