using NirsLab.Formats.Text;

namespace NirsLab.Formats.Nirx;

/// <summary>Finds the files that go with a header: by the name that they share, in any letter case.</summary>
internal sealed class NirxFiles(string headerPath)
{
    public const string PointsName = "digpts.txt";

    // Of everything but the signal, which is never read whole.
    private const int MostTextBytes = 1 << 24;

    private static readonly string[] OwnSuffixes =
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

    /// <summary>The header of the recording that a file is one of, if it is.</summary>
    public static string? HeaderBeside(string path)
    {
        var stem = StemOf(path);
        var isPoints = IsNamed(path, PointsName);
        if (
            !File.Exists(path)
            || path.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase)
            || (stem is null && !isPoints)
        )
        {
            return null;
        }

        var headers = Siblings(path, "*.hdr");
        return headers.Where(header => IsSame(StemOf(header), stem)).FirstOrDefault(NirxHeader.Recognizes)
            ?? (
                headers is [var only]
                && NirxHeader.Recognizes(only)
                && (isPoints || new NirxFiles(only).Among([Path.GetFullPath(path)]).Any())
                    ? only
                    : null
            );
    }

    public static string[] Lines(string path)
    {
        if (new FileInfo(path).Length > MostTextBytes)
        {
            throw new InputException(
                $"\"{Path.GetFileName(path)}\" is far too large for what it should hold. Copy the recording again."
            );
        }

        return TextDecoding
            .Decode(File.ReadAllBytes(path))
            .Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Those of the folder's files that belong to this recording.</summary>
    public IEnumerable<string> Among(IEnumerable<string> paths)
    {
        var signalStem = Find(".wl1") is { } signal ? StemOf(signal) : _stem;
        return paths.Where(path =>
            (StemOf(path) ?? Path.GetFileNameWithoutExtension(path)) is var stem
            && (IsSame(stem, _stem) || IsSame(stem, signalStem))
        );
    }

    public string? Named(string name) => _siblings.Value.FirstOrDefault(path => IsNamed(path, name));

    public string? Exactly(string suffix) => Named(_stem + suffix);

    /// <summary>Files get renamed one by one, so in a folder of one recording the ending is enough.</summary>
    public string? Find(string suffix) =>
        Exactly(suffix)
        ?? (
            Ending(".hdr").Length == 1
            && Ending(".wl1").Concat(Ending(".wl2")).Select(StemOf).Distinct().Count() <= 1
            && Ending(suffix) is [var only]
                ? only
                : null
        );

    private string[] Ending(string suffix) =>
        [.. _siblings.Value.Where(path => path.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))];

    private static bool IsSame(string? one, string? other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    private static bool IsNamed(string path, string name) => IsSame(Path.GetFileName(path), name);

    private static string? StemOf(string path) =>
        OwnSuffixes.FirstOrDefault(suffix => path.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)) is { } own
            ? Path.GetFileName(path)[..^own.Length]
            : null;

    private static string[] Siblings(string path, string pattern = "*") =>
        [
            .. Directory
                .EnumerateFiles(
                    Path.GetDirectoryName(Path.GetFullPath(path))!,
                    pattern,
                    new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 }
                )
                .Where(sibling => !Path.GetFileName(sibling).StartsWith("._", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal),
        ];
}
