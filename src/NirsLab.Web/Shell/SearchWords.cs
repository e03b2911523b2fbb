namespace NirsLab.Web.Shell;

/// <summary>What someone typed into a search box, as patterns for SQL's LIKE in which every sign stands for itself.</summary>
internal static class SearchWords
{
    public const string Escape = "\\";
    private const int Most = 10;

    public static IEnumerable<string> Patterns(string? typed) =>
        (typed ?? "")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Take(Most)
            .Select(word =>
                $"%{string.Concat(word.Select(letter => letter is '%' or '_' or '\\' ? $"{Escape}{letter}" : $"{letter}"))}%"
            );
}
