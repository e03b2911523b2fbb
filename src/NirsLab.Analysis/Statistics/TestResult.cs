using MathNet.Numerics;

namespace NirsLab.Analysis.Statistics;

/// <summary>A test's statistic and its p-value.</summary>
/// <param name="PValue">The two-sided p-value.</param>
public sealed record TestResult(double Statistic, double PValue)
{
    internal static TestResult Unknown { get; } = new(double.NaN, double.NaN);

    /// <summary>
    /// Returns the result of a t test. It uses the incomplete beta function, since 1 − CDF would round a small p to
    /// zero.
    /// </summary>
    internal static TestResult OfT(double t, double degreesOfFreedom)
    {
        if (double.IsNaN(t))
        {
            return Unknown;
        }

        var x = degreesOfFreedom / (degreesOfFreedom + (t * t));
        return new TestResult(t, SpecialFunctions.BetaRegularized(degreesOfFreedom / 2, 0.5, x));
    }
}
