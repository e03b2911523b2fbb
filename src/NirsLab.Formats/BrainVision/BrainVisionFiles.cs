using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.BrainVision;

/// <summary>
/// Finds a recording's three files. They are chosen from the header's own folder, so no name in a header leads out of
/// it.
/// </summary>
internal static partial class BrainVisionFiles
{
    private const int SignatureSearchBytes = 256;

    public static bool IsHeader(string path) => KindOf(path) == "HEADER";

    public static bool IsMarkerFile(string path) => KindOf(path) == "MARKER";

    /// <summary>
    /// Returns the header that a file belongs to: the file itself, its namesake, or a header that names it.
    /// </summary>
    public static string? HeaderOf(string path)
    {
        if (IsHeader(path))
        {
            return path;
        }

        var headers = Siblings(path).Where(file => file.EndsWith(".vhdr", StringComparison.OrdinalIgnoreCase)).ToList();
        var namesake = Find(headers, Path.GetFileNameWithoutExtension(path) + ".vhdr");
        if (namesake is not null && IsHeader(namesake))
        {
            return namesake;
        }

        return headers.Where(IsHeader).FirstOrDefault(header => NamesFile(header, path));
    }

    public static string? DataOf(string headerPath, IniText header, List<string> notices) =>
        Part(headerPath, header, "DataFile", [".eeg", ".dat"], notices);

    public static string? MarkersOf(string headerPath, IniText header, List<string> notices) =>
        Part(headerPath, header, "MarkerFile", [".vmrk"], notices);

    /// <summary>Returns the full paths of the three files, with null for one that is missing.</summary>
    public static string?[] AllOf(string headerPath)
    {
        var header = new IniText(headerPath);
        return [Path.GetFullPath(headerPath), DataOf(headerPath, header, []), MarkersOf(headerPath, header, [])];
    }

    /// <summary>
    /// Returns the file that a key names, or else the header's namesake, since renaming the files does not change the
    /// header.
    /// </summary>
    private static string? Part(
        string headerPath,
        IniText header,
        string key,
        string[] extensions,
        List<string> notices
    )
    {
        var siblings = Siblings(headerPath).Where(file => file != Path.GetFullPath(headerPath)).ToList();
        var name = Named(headerPath, header, key);
        var named = Find(siblings, name);
        var namesake = extensions
            .Prepend(Path.GetExtension(name) ?? extensions[0])
            .Select(extension => Find(siblings, Path.GetFileNameWithoutExtension(headerPath) + extension))
            .FirstOrDefault(file => file is not null);

        // The old name is left out, since files are often renamed to remove a person's.
        if (namesake is not null && namesake != named)
        {
            notices.Add(
                named is null
                    ? $"The header's {key} is not in its folder, "
                        + $"so the {Path.GetExtension(namesake)} file with the header's own name was read."
                    : $"The header's {key} was read, though another {Path.GetExtension(namesake)} file has the "
                        + "header's own name. Check that it is the right one."
            );
        }

        return named ?? namesake;
    }

    private static bool NamesFile(string headerPath, string path)
    {
        var header = new IniText(headerPath);
        bool IsNamedBy(string key) => Find([path], Named(headerPath, header, key)) is not null;
        return IsNamedBy("DataFile") || IsNamedBy("MarkerFile");
    }

    private static string? Named(string headerPath, IniText header, string key) =>
        header
            .Common(key)
            ?.Split('/', '\\')[^1]
            .Replace("$b", Path.GetFileNameWithoutExtension(headerPath), StringComparison.Ordinal);

    private static string? Find(IReadOnlyList<string> files, string? name) =>
        files.FirstOrDefault(file => Path.GetFileName(file) == name)
        ?? files.FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Lists the files in a file's folder. A link may lead anywhere, so links count only where the user opened one, as
    /// in a git-annex dataset.
    /// </summary>
    private static IEnumerable<string> Siblings(string path)
    {
        var given = new FileInfo(path);
        var files = given.Directory?.EnumerateFiles() ?? [];
        var allowed = files.Where(file => file.LinkTarget is null || given.LinkTarget is not null);
        return allowed.Select(file => file.FullName).Order(StringComparer.Ordinal);
    }

    private static string KindOf(string path) =>
        Signature()
            .Match(TextDecoding.Decode(FieldText.StartOf(path, SignatureSearchBytes)))
            .Groups[1]
            .Value.ToUpperInvariant();

    [GeneratedRegex(
        @"^\s*Brain ?Vision [^\r\n]*?(Header|Marker) File",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Signature();
}
