namespace NirsLab.Formats.Bids;

internal static class BidsLabels
{
    private const int Longest = 40;

    /// <summary>Letters and digits only, and no two alike even in another case. A name that is legal as it stands keeps its label.</summary>
    public static string[] Of(IReadOnlyList<string> names, string fallback)
    {
        string Legal(string name) =>
            string.Concat(
                name[(name.StartsWith("sub-", StringComparison.Ordinal) ? 4 : 0)..]
                    .Where(char.IsAsciiLetterOrDigit)
                    .Take(Longest)
            )
                is { Length: > 0 } legal
                ? legal
                : fallback;

        var labels = new string[names.Count];
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, name) in names.Index().OrderBy(entry => Legal(entry.Item) != entry.Item))
        {
            labels[index] = Legal(name);
            for (var number = 2; !taken.Add(labels[index]); number++)
            {
                labels[index] = $"{Legal(name)}x{number}";
            }
        }

        return labels;
    }
}
