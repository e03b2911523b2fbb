using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Statistics;

/// <summary>
/// Gives the critical values of 95% t intervals. It remembers them, since they are slow to compute and a curve needs
/// the same few at every point.
/// </summary>
internal sealed class TInterval
{
    private const double UpperQuantile = 0.975;

    private readonly Dictionary<long, double> _criticalByCount = [];

    /// <summary>Returns the critical t for the mean of this many values, or NaN for fewer than two.</summary>
    public double CriticalT(long count)
    {
        if (count < 2)
        {
            return double.NaN;
        }

        if (!_criticalByCount.TryGetValue(count, out var critical))
        {
            critical = StudentT.InvCDF(0, 1, count - 1, UpperQuantile);
            _criticalByCount[count] = critical;
        }

        return critical;
    }

    /// <summary>Returns half the width of the interval about a mean, or NaN for fewer than two values.</summary>
    public double HalfWidth(long count, double variance) => CriticalT(count) * Math.Sqrt(variance / count);
}
