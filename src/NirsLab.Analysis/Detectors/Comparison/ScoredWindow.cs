namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>A stretch that starts at a cue, or one of rest that is scored as if it did.</summary>
/// <param name="Trial">The cue that it starts or ends at, from 1; 0 in a session with none.</param>
/// <param name="Label">Null for rest.</param>
public sealed record ScoredWindow(int Trial, string? Label, double StartSeconds, double EndSeconds)
{
    /// <summary>No hemodynamic response comes sooner.</summary>
    internal const double LagSeconds = 1;

    public bool IsTask => Label is not null;

    internal double FromSeconds => StartSeconds + LagSeconds;

    /// <summary>The samples with a value from the lag on. None if they leave a hole, since a shorter window has fewer chances to fire.</summary>
    internal int[] SamplesIn(double[] timesSeconds, Func<int, bool> hasValue, double rateHz)
    {
        var first = CountBefore(timesSeconds, FromSeconds);
        var end = CountBefore(timesSeconds, EndSeconds);
        int[] samples = [.. Enumerable.Range(first, end - first).Where(hasValue)];
        double[] edges = [FromSeconds, .. samples.Select(sample => timesSeconds[sample]), EndSeconds];
        return edges.Zip(edges.Skip(1)).All(step => step.Second - step.First <= Math.Max(1, 1.5 / rateHz))
            ? samples
            : [];
    }

    /// <summary>NaN if the window has a hole.</summary>
    internal double Peak(double[] timesSeconds, double[] values, double rateHz) =>
        SamplesIn(timesSeconds, sample => double.IsFinite(values[sample]), rateHz)
            .Select(sample => values[sample])
            .DefaultIfEmpty(double.NaN)
            .Max();

    internal static int CountBefore(double[] timesSeconds, double seconds) =>
        Array.BinarySearch(timesSeconds, seconds) is var index && index < 0 ? ~index : index;
}
