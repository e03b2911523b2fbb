using System.Diagnostics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// Computes the response that trials are expected to give: a shape convolved with their boxcars, at any times.
/// </summary>
internal static class ResponseModel
{
    /// <summary>
    /// A briefer marker is modelled as lasting this long. One from a format that stores no durations would otherwise
    /// predict nothing.
    /// </summary>
    public const double MinTaskSeconds = 1;

    private const double PeakShape = 6;

    private const double SettledSeconds = 50;

    /// <summary>Returns the expected response at each time.</summary>
    /// <param name="timesSeconds">The times, in ascending order.</param>
    public static double[] At(double[] timesSeconds, IEnumerable<Marker> trials, ResponseShape shape)
    {
        var response = new double[timesSeconds.Length];
        foreach (var trial in trials.Where(trial => double.IsFinite(trial.OnsetSeconds)))
        {
            var duration = IsBrief(trial) ? MinTaskSeconds : trial.DurationSeconds;
            var end = trial.OnsetSeconds + duration;
            var found = Array.BinarySearch(timesSeconds, trial.OnsetSeconds);
            var first = found < 0 ? ~found : found;
            for (var index = first; index < response.Length && timesSeconds[index] < end + SettledSeconds; index++)
            {
                var seconds = timesSeconds[index];
                response[index] += Step(seconds - trial.OnsetSeconds, shape) - Step(seconds - end, shape);
            }
        }

        return response;
    }

    public static bool IsBrief(Marker trial) => !(trial.DurationSeconds >= MinTaskSeconds);

    /// <summary>Returns the response to a task that began this long ago and goes on.</summary>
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
            ResponseShape.Gaussian => (GaussianCdf(seconds) - GaussianCdf(0)) / (1 - GaussianCdf(0)),
            ResponseShape.TwoGamma => TwoGamma.StepResponse(seconds),
            _ => throw new UnreachableException($"The shape {shape} has no formula."),
        };
    }

    /// <summary>Returns the integral of the Gaussian that has the gamma's mean and variance.</summary>
    private static double GaussianCdf(double seconds) => Normal.CDF(PeakShape, Math.Sqrt(PeakShape), seconds);
}
