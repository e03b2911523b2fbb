namespace NirsLab.Formats;

internal static class UniqueNames
{
    /// <summary>The names in order, with a number after each repeat.</summary>
    public static string[] Of(IEnumerable<string> names)
    {
        var taken = new HashSet<string>();
        return
        [
            .. names.Select(name =>
            {
                var unique = name;
                for (var number = 2; !taken.Add(unique); number++)
                {
                    unique = $"{name} ({number})";
                }

                return unique;
            }),
        ];
    }
}
