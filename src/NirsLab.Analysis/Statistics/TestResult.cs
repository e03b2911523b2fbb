using MathNet.Numerics;

namespace NirsLab.Analysis.Statistics;

/// <param name="PValue">Two-sided.</param>
public sealed record TestResult(double Statistic, double PValue)
{
    internal static TestResult Unknown { get; } = new(double.NaN, double.NaN);

    // By the incomplete beta function, since 1 − CDF would round a small p to zero.
    internal static TestResult OfT(double t, double degreesOfFreedom) =>
        double.IsNaN(t)
            ? Unknown
            : new(
                t,
                SpecialFunctions.BetaRegularized(
                    degreesOfFreedom / 2,
                    0.5,
                    degreesOfFreedom / (degreesOfFreedom + (t * t))
                )
            );
}
