namespace NirsLab.Signal;

/// <summary>Picks pairs by their length, and finds their columns.</summary>
public static class PairSelection
{
    /// <summary>Returns the pairs that reach the brain; or all of them, for a probe that has only short ones.</summary>
    public static IReadOnlyList<OptodePair> LongOrAll(this Montage montage, IReadOnlyList<OptodePair> pairs) =>
        pairs.All(montage.IsShort) ? pairs : [.. pairs.Where(pair => !montage.IsShort(pair))];

    /// <summary>Returns whether there are both short pairs to see the scalp and long pairs to take it out of.</summary>
    public static bool HasShortAndLong(this Montage montage, IReadOnlyList<OptodePair> pairs) =>
        pairs.Any(montage.IsShort) && !pairs.All(montage.IsShort);

    /// <summary>Returns the columns of those pairs that the stream has.</summary>
    public static int[] Columns(this StreamInfo hemoglobin, IReadOnlyList<OptodePair> pairs, Chromophore chromophore) =>
        [
            .. pairs
                .Distinct()
                .Select(pair => hemoglobin.IndexOf(new HemoglobinKey(pair, chromophore)))
                .Where(column => column >= 0),
        ];
}
