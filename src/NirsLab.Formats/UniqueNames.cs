namespace NirsLab.Formats;

/// <summary>Tells apart things that have the same name.</summary>
internal static class UniqueNames
{
    /// <summary>Returns the names in order, with a number after each repeat.</summary>
    public static string[] Of(IEnumerable<string> names)
    {
        var taken = new HashSet<string>();
        var uniqueNames = new List<string>();
        foreach (var name in names)
        {
            var unique = name;
            for (var number = 2; taken.Contains(unique); number++)
            {
                unique = $"{name} ({number})";
            }

            taken.Add(unique);
            uniqueNames.Add(unique);
        }

        return [.. uniqueNames];
    }
}
