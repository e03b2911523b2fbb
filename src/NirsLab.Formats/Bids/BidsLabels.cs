namespace NirsLab.Formats.Bids;

/// <summary>Makes the labels that BIDS puts in file names, for subjects and tasks.</summary>
internal static class BidsLabels
{
    private const int MaxLength = 40;
    private const string SubjectPrefix = "sub-";

    /// <summary>
    /// Returns labels of letters and digits only, which are unique even when case is ignored. A name that is already a
    /// legal label is kept unchanged.
    /// </summary>
    public static string[] Of(IReadOnlyList<string> names, string fallback)
    {
        var legalNames = names.Select(name => MakeLegal(name, fallback)).ToArray();
        var unchangedFirst = Enumerable.Range(0, names.Count).OrderBy(index => legalNames[index] != names[index]);
        var labels = new string[names.Count];
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var index in unchangedFirst)
        {
            var label = legalNames[index];
            for (var number = 2; taken.Contains(label); number++)
            {
                label = $"{legalNames[index]}x{number}";
            }

            taken.Add(label);
            labels[index] = label;
        }

        return labels;
    }

    private static string MakeLegal(string name, string fallback)
    {
        var bare = name.StartsWith(SubjectPrefix, StringComparison.Ordinal) ? name[SubjectPrefix.Length..] : name;
        var legal = string.Concat(bare.Where(char.IsAsciiLetterOrDigit).Take(MaxLength));
        return legal.Length > 0 ? legal : fallback;
    }
}
