using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>A mean over subjects with its 95% t interval, which is NaN for fewer than two.</summary>
public sealed record GroupMean(int Count, double Mean, double Low, double High)
{
    /// <summary>Missing values are left out.</summary>
    internal static GroupMean Of(IEnumerable<double> values)
    {
        var known = new RunningStatistics(values.Where(double.IsFinite));
        var halfWidth =
            known.Count < 2
                ? double.NaN
                : StudentT.InvCDF(0, 1, known.Count - 1, 0.975) * Math.Sqrt(known.Variance / known.Count);
        return new GroupMean((int)known.Count, known.Mean, known.Mean - halfWidth, known.Mean + halfWidth);
    }
}
