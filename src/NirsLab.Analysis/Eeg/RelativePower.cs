using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Eeg;

/// <summary>
/// Accumulates power against its baseline, over trials. It is a ratio of means, since a mean of ratios is inflated by
/// trials with a quiet baseline.
/// </summary>
internal struct RelativePower
{
    private double _power;
    private double _baseline;
    private double _powerSquares;
    private double _baselineSquares;
    private double _products;

    public int Count { get; private set; }

    public readonly double Percent => 100 * ((_power / _baseline) - 1);

    /// <summary>Returns half the width of the 95% interval, or NaN for one trial.</summary>
    public readonly double HalfWidthPercent(TInterval interval)
    {
        if (Count < 2)
        {
            return double.NaN;
        }

        var criticalT = interval.CriticalT(Count);

        var ratio = _power / _baseline;

        // This is the sum over trials of (power − ratio × baseline)², multiplied out.
        var squares = Math.Max(0, _powerSquares - (2 * ratio * _products) + (ratio * ratio * _baselineSquares));
        return 100 * criticalT * Math.Sqrt(squares * Count / (Count - 1)) / _baseline;
    }

    public void Add(double power, double baseline)
    {
        if (double.IsFinite(power + baseline) && baseline > 0)
        {
            Count++;
            _power += power;
            _baseline += baseline;
            _powerSquares += (power * power);
            _baselineSquares += (baseline * baseline);
            _products += (power * baseline);
        }
    }
}
