namespace NirsLab.Analysis.Detectors;

/// <summary>The columns of one pair's HbO and HbR in a stream. Either is -1 if the stream lacks it.</summary>
internal readonly record struct PairColumns(int Hbo, int Hbr)
{
    public static PairColumns Of(StreamInfo hemoglobin, OptodePair pair) =>
        new(
            hemoglobin.IndexOf(new HemoglobinKey(pair, Chromophore.Hbo)),
            hemoglobin.IndexOf(new HemoglobinKey(pair, Chromophore.Hbr))
        );

    /// <summary>Returns the stream's pairs that have HbO.</summary>
    public static OptodePair[] PairsWithHbo(StreamInfo hemoglobin) =>
        [.. hemoglobin.Pairs().Where(pair => Of(hemoglobin, pair).Hbo >= 0)];

    /// <summary>
    /// Returns HbO − HbR in one row, or HbO alone for a pair without HbR. Activation moves the two apart, while motion
    /// and changes of blood volume tend to move them together.
    /// </summary>
    public double DifferenceIn(ReadOnlySpan<double> row) => Hbr < 0 ? row[Hbo] : row[Hbo] - row[Hbr];
}
