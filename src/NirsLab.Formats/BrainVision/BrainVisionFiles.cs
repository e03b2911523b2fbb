using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.BrainVision;

/// <summary>
/// Finds a recording's three files. Only the header's folder is searched, so a path in a header cannot reach files
/// elsewhere.
/// </summary>
internal static partial class BrainVisionFiles
{
    private const int SignatureSearchBytes = 256;

    public static bool IsHeader(string path) => KindOf(path) == "HEADER";

    public static bool IsMarkerFile(string path) => KindOf(path) == "MARKER";

    /// <summary>
    /// Returns the header that a file belongs to: the file itself, a header with the same base name, or a header that
    /// refers to the file.
    /// </summary>
    public static string? HeaderOf(string path)
    {
        if (IsHeader(path))
        {
            return path;
        }

        var headers = Siblings(path).Where(file => file.EndsWith(".vhdr", StringComparison.OrdinalIgnoreCase)).ToList();
        var sameBaseName = Find(headers, Path.GetFileNameWithoutExtension(path) + ".vhdr");
        if (sameBaseName is not null && IsHeader(sameBaseName))
        {
            return sameBaseName;
        }

        return headers.Where(IsHeader).FirstOrDefault(header => NamesFile(header, path));
    }

    public static string? DataOf(string headerPath, IniText header, List<string> notices) =>
        FindCompanion(headerPath, header, "DataFile", [".eeg", ".dat"], notices);

    public static string? MarkersOf(string headerPath, IniText header, List<string> notices) =>
        FindCompanion(headerPath, header, "MarkerFile", [".vmrk"], notices);

    /// <summary>Returns the full paths of the three files, with null for one that is missing.</summary>
    public static string?[] AllOf(string headerPath)
    {
        var header = new IniText(headerPath);
        return [Path.GetFullPath(headerPath), DataOf(headerPath, header, []), MarkersOf(headerPath, header, [])];
    }

    /// <summary>
    /// Returns the file that a header's key names, or else the one with the header's base name, since renaming the
    /// files does not update the header.
    /// </summary>
    private static string? FindCompanion(
        string headerPath,
        IniText header,
        string key,
        string[] extensions,
        List<string> notices
    )
    {
        var siblings = Siblings(headerPath).Where(file => file != Path.GetFullPath(headerPath)).ToList();
        var name = FileNameUnder(headerPath, header, key);
        var named = Find(siblings, name);
        var sameBaseName = extensions
            .Prepend(Path.GetExtension(name) ?? extensions[0])
            .Select(extension => Find(siblings, Path.GetFileNameWithoutExtension(headerPath) + extension))
            .FirstOrDefault(file => file is not null);

        // The notice leaves out the old file name, since files are often renamed to remove a person's name.
        if (sameBaseName is not null && sameBaseName != named)
        {
            notices.Add(
                named is null
                    ? $"The header's {key} is not in its folder, "
                        + $"so the {Path.GetExtension(sameBaseName)} file with the header's own name was read."
                    : $"The header's {key} was read, though another {Path.GetExtension(sameBaseName)} file has the "
                        + "header's own name. Check that it is the right one."
            );
        }

        return named ?? sameBaseName;
    }

    private static bool NamesFile(string headerPath, string path)
    {
        var header = new IniText(headerPath);
        bool IsNamedBy(string key) => Find([path], FileNameUnder(headerPath, header, key)) is not null;
        return IsNamedBy("DataFile") || IsNamedBy("MarkerFile");
    }

    /// <summary>
    /// Returns the file name that a key gives, without any folder. In it, <c>$b</c> stands for the header's base name.
    /// </summary>
    private static string? FileNameUnder(string headerPath, IniText header, string key) =>
        header
            .Common(key)
            ?.Split('/', '\\')[^1]
            .Replace("$b", Path.GetFileNameWithoutExtension(headerPath), StringComparison.Ordinal);

    private static string? Find(IReadOnlyList<string> files, string? name) =>
        files.FirstOrDefault(file => Path.GetFileName(file) == name)
        ?? files.FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Lists the files in a file's folder. A symbolic link may lead anywhere, so links are included only if the given
    /// file is itself one, as in a git-annex dataset.
    /// </summary>
    private static IEnumerable<string> Siblings(string path)
    {
        var given = new FileInfo(path);
        var files = given.Directory?.EnumerateFiles() ?? [];
        var allowed = files.Where(file => file.LinkTarget is null || given.LinkTarget is not null);
        return allowed.Select(file => file.FullName).Order(StringComparer.Ordinal);
    }

    /// <summary>Returns HEADER or MARKER as the file's first line says, or else an empty text.</summary>
    private static string KindOf(string path)
    {
        var start = TextDecoding.Decode(FieldText.StartOf(path, SignatureSearchBytes));
        return Signature().Match(start).Groups[1].Value.ToUpperInvariant();
    }

    [GeneratedRegex(
        @"^\s*Brain ?Vision [^\r\n]*?(Header|Marker) File",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Signature();
}
