using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>What the short pairs saw: the HbO and HbR of the nearest, and the mean of all.</summary>
internal sealed class ScalpRegressors
{
    private const double LeastKnownShare = 0.8;

    private readonly Montage _montage;
    private readonly List<(OptodePair Pair, double[][] Signals)> _pairs = [];
    private readonly double[][] _means;

    public ScalpRegressors(
        StreamInfo hemoglobin,
        Montage montage,
        IEnumerable<OptodePair> shortPairs,
        BinnedHemoglobin data
    )
    {
        _montage = montage;
        foreach (var pair in shortPairs)
        {
            if (Signal(pair, Chromophore.Hbo) is { } hbo && Signal(pair, Chromophore.Hbr) is { } hbr)
            {
                _pairs.Add((pair, [hbo, hbr]));
            }
        }

        _means = _pairs.Count < 2 ? [] : [Mean(0), Mean(1)];

        double[]? Signal(OptodePair pair, Chromophore chromophore) =>
            hemoglobin.Columns([pair], chromophore) is [var column] ? Standardised(data.Columns[column]) : null;
        double[] Mean(int chromophore) =>
            [.. data.TimesSeconds.Select((_, row) => _pairs.Average(entry => entry.Signals[chromophore][row]))];
    }

    public int PairCount => _pairs.Count;

    public double[][] For(OptodePair pair) =>
        _pairs.Count == 0
            ? []
            : [.. _means, .. _pairs.MinBy(entry => Midpoint(entry.Pair).DistanceTo(Midpoint(pair))).Signals];

    /// <summary>At unit variance, so that one loose optode cannot own the mean. Holes are bridged, so that they cost the long pairs no data.</summary>
    private static double[]? Standardised(double[] values)
    {
        int[] known = [.. Enumerable.Range(0, values.Length).Where(row => double.IsFinite(values[row]))];
        var (mean, deviation) = known.Select(row => values[row]).MeanStandardDeviation();
        if (known.Length < LeastKnownShare * values.Length || !(deviation > 0))
        {
            return null;
        }

        var result = new double[values.Length];
        var next = 0;
        for (var row = 0; row < values.Length; row++)
        {
            next += next < known.Length - 1 && known[next] < row ? 1 : 0;
            var before = known[Math.Max(next - 1, 0)];
            var after = known[next];
            var value =
                row >= after || next == 0
                    ? values[after]
                    : double.Lerp(values[before], values[after], (double)(row - before) / (after - before));
            result[row] = (value - mean) / deviation;
        }

        return result;
    }

    private static Point3 Place(Optode? optode) =>
        optode?.PositionMm ?? (optode?.FlatPositionMm is { } flat ? new Point3(flat.X, flat.Y, 0) : default);

    private Point3 Midpoint(OptodePair pair) =>
        Place(_montage.Source(pair.Source)).Plus(Place(_montage.Detector(pair.Detector))).Times(0.5);
}
