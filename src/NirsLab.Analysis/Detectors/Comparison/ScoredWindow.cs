namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>
/// A window that detectors are scored on: a task from its cue on, or an equally long stretch of rest.
/// </summary>
/// <param name="Trial">
/// The number of the cue that the window starts or ends at, from 1. It is 0 in a session without cues.
/// </param>
/// <param name="Label">Null for rest.</param>
public sealed record ScoredWindow(int Trial, string? Label, double StartSeconds, double EndSeconds)
{
    /// <summary>How long after its start a window begins to count. No hemodynamic response comes sooner.</summary>
    internal const double LagSeconds = 1;

    // A step between samples is a hole when it is longer than both of these.
    private const double MinHoleSeconds = 1;
    private const double MinHolePeriods = 1.5;

    public bool IsTask => Label is not null;

    internal double FromSeconds => StartSeconds + LagSeconds;

    /// <summary>
    /// Returns the samples that have a value, from the lag on. Returns none if they leave a hole, since a shorter
    /// window has fewer chances to fire.
    /// </summary>
    internal int[] SamplesIn(double[] timesSeconds, Func<int, bool> hasValue, double rateHz)
    {
        var first = CountBefore(timesSeconds, FromSeconds);
        var end = CountBefore(timesSeconds, EndSeconds);
        int[] samples = [.. Enumerable.Range(first, end - first).Where(hasValue)];
        double[] edges = [FromSeconds, .. samples.Select(sample => timesSeconds[sample]), EndSeconds];
        var maxStepSeconds = Math.Max(MinHoleSeconds, MinHolePeriods / rateHz);
        var isUnbroken = edges.Zip(edges.Skip(1)).All(step => step.Second - step.First <= maxStepSeconds);
        return isUnbroken ? samples : [];
    }

    /// <summary>Returns the highest value in the window, or NaN if the window has a hole.</summary>
    internal double Peak(double[] timesSeconds, double[] values, double rateHz) =>
        SamplesIn(timesSeconds, sample => double.IsFinite(values[sample]), rateHz)
            .Select(sample => values[sample])
            .DefaultIfEmpty(double.NaN)
            .Max();

    /// <summary>Returns how many of these ascending times lie before a time.</summary>
    internal static int CountBefore(double[] timesSeconds, double seconds)
    {
        var found = Array.BinarySearch(timesSeconds, seconds);
        return found < 0 ? ~found : found;
    }
}
