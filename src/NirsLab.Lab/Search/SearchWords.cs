namespace NirsLab.Lab.Search;

/// <summary>Turns what someone typed into a search box into patterns for SQL's LIKE.</summary>
internal static class SearchWords
{
    /// <summary>The escape character that a query must declare for these patterns.</summary>
    public const string Escape = "\\";

    private const int MaxWords = 10;

    /// <summary>Returns a pattern for each word, in which every character stands for itself.</summary>
    public static IEnumerable<string> Patterns(string? typed)
    {
        var words = (typed ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Take(MaxWords).Select(word => $"%{EscapeWildcards(word)}%");
    }

    private static string EscapeWildcards(string word) =>
        word.Replace(Escape, Escape + Escape, StringComparison.Ordinal)
            .Replace("%", Escape + "%", StringComparison.Ordinal)
            .Replace("_", Escape + "_", StringComparison.Ordinal);
}
