using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>A mean over subjects with its 95% t interval, which is NaN for fewer than two.</summary>
public sealed record GroupMean(int Count, double Mean, double Low, double High)
{
    /// <summary>Returns the mean and its interval, leaving missing values out.</summary>
    internal static GroupMean Of(IEnumerable<double> values)
    {
        var known = new RunningStatistics(values.Where(double.IsFinite));
        var halfWidth = new TInterval().HalfWidth(known.Count, known.Variance);
        return new GroupMean((int)known.Count, known.Mean, known.Mean - halfWidth, known.Mean + halfWidth);
    }
}
