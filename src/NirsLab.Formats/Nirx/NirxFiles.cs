using NirsLab.Formats.Text;

namespace NirsLab.Formats.Nirx;

/// <summary>Finds the files that go with a header: by the name that they share, in any letter case.</summary>
internal sealed class NirxFiles(string headerPath)
{
    public const string PointsName = "digpts.txt";

    // This limit is for every file but the signal, which is never read whole.
    private const int MaxTextBytes = 1 << 24;

    private static readonly string[] KnownSuffixes =
    [
        "_config.hdr",
        ".hdr",
        ".wl1",
        ".wl2",
        ".wl3",
        ".wl4",
        ".nosatflags_wl1",
        ".nosatflags_wl2",
        ".evt",
        "_lsl.tri",
        ".tri",
        ".inf",
        ".set",
        ".tpl",
        ".avg",
        ".dat",
        ".acc",
        "_probeInfo.mat",
        "_probeInfo.json",
        "_config.txt",
        "_config.json",
        "_description.json",
        "_calibration.json",
    ];

    private readonly string _stem = StemOf(headerPath) ?? Path.GetFileNameWithoutExtension(headerPath);
    private readonly Lazy<string[]> _siblings = new(() => Siblings(headerPath));

    public string HeaderPath => headerPath;

    /// <summary>Returns the header of the recording that a file belongs to, or null if it belongs to none.</summary>
    public static string? HeaderBeside(string path)
    {
        var stem = StemOf(path);
        var isPointsFile = IsNamed(path, PointsName);
        if (
            !File.Exists(path)
            || path.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase)
            || (stem is null && !isPointsFile)
        )
        {
            return null;
        }

        var headers = Siblings(path, "*.hdr");
        var sameStem = headers.Where(header => IsSame(StemOf(header), stem)).FirstOrDefault(NirxHeader.Recognizes);
        if (sameStem is not null)
        {
            return sameStem;
        }

        if (headers is not [var only] || !NirxHeader.Recognizes(only))
        {
            return null;
        }

        var belongs = isPointsFile || new NirxFiles(only).Among([Path.GetFullPath(path)]).Any();
        return belongs ? only : null;
    }

    public static string[] Lines(string path)
    {
        if (new FileInfo(path).Length > MaxTextBytes)
        {
            throw new InputException(
                $"\"{Path.GetFileName(path)}\" is far too large for what it should hold. Copy the recording again."
            );
        }

        return TextDecoding
            .Decode(File.ReadAllBytes(path))
            .Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Returns the files that belong to this recording.</summary>
    public IEnumerable<string> Among(IEnumerable<string> paths)
    {
        var signalStem = Find(".wl1") is { } signal ? StemOf(signal) : _stem;
        return paths.Where(path =>
        {
            var stem = StemOf(path) ?? Path.GetFileNameWithoutExtension(path);
            return IsSame(stem, _stem) || IsSame(stem, signalStem);
        });
    }

    public string? Named(string name) => _siblings.Value.FirstOrDefault(path => IsNamed(path, name));

    public string? Exactly(string suffix) => Named(_stem + suffix);

    /// <summary>
    /// Finds the recording's file with a suffix. Users sometimes rename only some of the files, so in a folder with one
    /// recording the suffix alone is enough.
    /// </summary>
    public string? Find(string suffix)
    {
        if (Exactly(suffix) is { } exact)
        {
            return exact;
        }

        var signalStems = FilesEndingIn(".wl1").Concat(FilesEndingIn(".wl2")).Select(StemOf).Distinct();
        var holdsOneRecording = FilesEndingIn(".hdr").Length == 1 && signalStems.Count() <= 1;
        return holdsOneRecording && FilesEndingIn(suffix) is [var only] ? only : null;
    }

    private string[] FilesEndingIn(string suffix) =>
        [.. _siblings.Value.Where(path => path.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))];

    private static bool IsSame(string? one, string? other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    private static bool IsNamed(string path, string name) => IsSame(Path.GetFileName(path), name);

    private static string? StemOf(string path)
    {
        var suffix = KnownSuffixes.FirstOrDefault(known => path.EndsWith(known, StringComparison.OrdinalIgnoreCase));
        return suffix is null ? null : Path.GetFileName(path)[..^suffix.Length];
    }

    private static string[] Siblings(string path, string pattern = "*")
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 };
        var files = Directory
            .EnumerateFiles(folder, pattern, options)
            .Where(file => !Path.GetFileName(file).StartsWith("._", StringComparison.Ordinal));
        return [.. files.Order(StringComparer.Ordinal)];
    }
}
