using MathNet.Numerics.Statistics;
using NirsLab.Signal;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// Gives a long pair its scalp regressors: the HbO and HbR of the nearest short pair, and their means over all short
/// pairs.
/// </summary>
internal sealed class ScalpRegressors
{
    private const double MinKnownShare = 0.8;

    private readonly Montage _montage;
    private readonly List<(OptodePair Pair, double[] Hbo, double[] Hbr)> _pairs = [];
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
                _pairs.Add((pair, hbo, hbr));
            }
        }

        _means =
            _pairs.Count < 2 ? [] : [Mean(_pairs.Select(entry => entry.Hbo)), Mean(_pairs.Select(entry => entry.Hbr))];

        double[]? Signal(OptodePair pair, Chromophore chromophore) =>
            hemoglobin.Columns([pair], chromophore) is [var column] ? Standardised(data.Columns[column]) : null;
        double[] Mean(IEnumerable<double[]> signals) =>
            [.. data.TimesSeconds.Select((_, row) => signals.Average(signal => signal[row]))];
    }

    public int PairCount => _pairs.Count;

    /// <summary>Returns the regressors for one long pair.</summary>
    public double[][] For(OptodePair pair)
    {
        if (_pairs.Count == 0)
        {
            return [];
        }

        var nearest = _pairs.MinBy(entry => Midpoint(entry.Pair).DistanceTo(Midpoint(pair)));
        return [.. _means, nearest.Hbo, nearest.Hbr];
    }

    /// <summary>
    /// Returns a signal at unit variance, so that one loose optode cannot dominate the mean, or null if it is flat or
    /// mostly missing. Missing values are interpolated, so that the long pairs lose no rows because of them.
    /// </summary>
    private static double[]? Standardised(double[] values)
    {
        int[] known = [.. Enumerable.Range(0, values.Length).Where(row => double.IsFinite(values[row]))];
        var (mean, deviation) = known.Select(row => values[row]).MeanStandardDeviation();
        if (known.Length < MinKnownShare * values.Length || !(deviation > 0))
        {
            return null;
        }

        var result = new double[values.Length];
        var next = 0;
        for (var row = 0; row < values.Length; row++)
        {
            if (next < known.Length - 1 && known[next] < row)
            {
                next++;
            }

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

    private static Point3 PositionOf(Optode? optode)
    {
        if (optode?.PositionMm is { } position)
        {
            return position;
        }

        return optode?.FlatPositionMm is { } flat ? new Point3(flat.X, flat.Y, 0) : default;
    }

    private Point3 Midpoint(OptodePair pair) =>
        PositionOf(_montage.Source(pair.Source)).Plus(PositionOf(_montage.Detector(pair.Detector))).Times(0.5);
}
