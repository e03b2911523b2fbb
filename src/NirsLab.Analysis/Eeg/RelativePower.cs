using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Eeg;

/// <summary>Power against its baseline, over trials. A ratio of means, since a mean of ratios is inflated by trials with a quiet baseline.</summary>
internal struct RelativePower
{
    private double _power;
    private double _baseline;
    private double _powerSquares;
    private double _baselineSquares;
    private double _products;

    public int Count { get; private set; }

    public readonly double Percent => 100 * ((_power / _baseline) - 1);

    /// <summary>Of the 95% interval; NaN for one trial.</summary>
    public readonly double HalfWidthPercent(Dictionary<int, double> criticalTByCount)
    {
        if (Count < 2)
        {
            return double.NaN;
        }

        if (!criticalTByCount.TryGetValue(Count, out var criticalT))
        {
            criticalTByCount[Count] = criticalT = StudentT.InvCDF(0, 1, Count - 1, 0.975);
        }

        var ratio = _power / _baseline;
        var squares = Math.Max(0, _powerSquares - (2 * ratio * _products) + (ratio * ratio * _baselineSquares));
        return 100 * criticalT * Math.Sqrt(squares * Count / (Count - 1)) / _baseline;
    }

    public void Add(double power, double baseline)
    {
        if (double.IsFinite(power + baseline) && baseline > 0)
        {
            (_power, _baseline, Count) = (_power + power, _baseline + baseline, Count + 1);
            _powerSquares = _powerSquares + (power * power);
            _baselineSquares = _baselineSquares + (baseline * baseline);
            _products = _products + (power * baseline);
        }
    }
}
