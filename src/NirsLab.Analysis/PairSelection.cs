namespace NirsLab.Analysis;

internal static class PairSelection
{
    /// <summary>The pairs that reach the brain; or all of them, for a probe that has only short ones.</summary>
    public static IReadOnlyList<OptodePair> LongOrAll(this Montage montage, IReadOnlyList<OptodePair> pairs) =>
        pairs.All(montage.IsShort) ? pairs : [.. pairs.Where(pair => !montage.IsShort(pair))];

    /// <summary>The columns of those pairs that the stream has.</summary>
    public static int[] Columns(this StreamInfo hemoglobin, IReadOnlyList<OptodePair> pairs, Chromophore chromophore) =>
        [
            .. pairs
                .Distinct()
                .Select(pair => hemoglobin.IndexOf(new HemoglobinKey(pair, chromophore)))
                .Where(column => column >= 0),
        ];
}
