using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Responses;

internal enum ResponseShape
{
    TwoGamma,
    Gamma,
    Gaussian,
}

/// <summary>The response that trials are expected to give: a shape convolved with their boxcars, at any times.</summary>
internal static class ResponseModel
{
    /// <summary>A briefer marker, as of a format that stores no durations, would otherwise predict nothing.</summary>
    public const double ShortestTaskSeconds = 1;

    private const double PeakShape = 6;
    private const double UndershootShape = 16;
    private const double UndershootRatio = 1.0 / 6;
    private const double SettledSeconds = 50;

    /// <param name="timesSeconds">Ascending.</param>
    public static double[] At(double[] timesSeconds, IEnumerable<Marker> trials, ResponseShape shape)
    {
        var response = new double[timesSeconds.Length];
        foreach (var trial in trials.Where(trial => double.IsFinite(trial.OnsetSeconds)))
        {
            var end = trial.OnsetSeconds + (IsBrief(trial) ? ShortestTaskSeconds : trial.DurationSeconds);
            var found = Array.BinarySearch(timesSeconds, trial.OnsetSeconds);
            for (
                var index = found < 0 ? ~found : found;
                index < response.Length && timesSeconds[index] < end + SettledSeconds;
                index++
            )
            {
                response[index] +=
                    Step(timesSeconds[index] - trial.OnsetSeconds, shape) - Step(timesSeconds[index] - end, shape);
            }
        }

        return response;
    }

    public static bool IsBrief(Marker trial) => !(trial.DurationSeconds >= ShortestTaskSeconds);

    private static double Step(double seconds, ResponseShape shape)
    {
        if (seconds <= 0)
        {
            return 0;
        }

        if (seconds >= SettledSeconds)
        {
            return 1;
        }

        return shape switch
        {
            ResponseShape.Gamma => SpecialFunctions.GammaLowerRegularized(PeakShape, seconds),
            ResponseShape.Gaussian => (Bell(seconds) - Bell(0)) / (1 - Bell(0)),
            _ => (
                SpecialFunctions.GammaLowerRegularized(PeakShape, seconds)
                - (UndershootRatio * SpecialFunctions.GammaLowerRegularized(UndershootShape, seconds))
            ) / (1 - UndershootRatio),
        };
    }

    // With the gamma's mean and variance.
    private static double Bell(double seconds) => Normal.CDF(PeakShape, Math.Sqrt(PeakShape), seconds);
}
