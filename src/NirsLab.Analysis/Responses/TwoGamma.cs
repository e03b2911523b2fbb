using MathNet.Numerics;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// The canonical hemodynamic response: a gamma density of shape 6, less a sixth of one of shape 16, both of scale 1 s.
/// </summary>
public static class TwoGamma
{
    private const double PeakShape = 6;
    private const double UndershootShape = 16;
    private const double UndershootRatio = 1.0 / 6;

    // By then less than 1e-14 of the response is still to come.
    private const double SettledSeconds = 70;

    /// <summary>
    /// Returns the response convolved with the trials' boxcars, at 0 s and each interval after. A task that goes on
    /// settles at 1.
    /// </summary>
    public static double[] ResponseTo(IEnumerable<Marker> trials, double intervalSeconds, int count)
    {
        var response = new double[count];
        foreach (var trial in trials)
        {
            var end = trial.OnsetSeconds + trial.DurationSeconds;
            var first = (int)Math.Clamp(Math.Ceiling(trial.OnsetSeconds / intervalSeconds), 0, count);
            for (var index = first; index < count && index * intervalSeconds < end + SettledSeconds; index++)
            {
                var seconds = index * intervalSeconds;
                response[index] += StepResponse(seconds - trial.OnsetSeconds) - StepResponse(seconds - end);
            }
        }

        return response;
    }

    /// <summary>
    /// Returns the response to a task that began this long ago and goes on. It is the exact integral, so no result
    /// depends on the sampling interval.
    /// </summary>
    public static double StepResponse(double seconds)
    {
        if (seconds <= 0)
        {
            return 0;
        }

        if (seconds >= SettledSeconds)
        {
            return 1;
        }

        var peak = SpecialFunctions.GammaLowerRegularized(PeakShape, seconds);
        var undershoot = SpecialFunctions.GammaLowerRegularized(UndershootShape, seconds);
        return (peak - (UndershootRatio * undershoot)) / (1 - UndershootRatio);
    }
}
