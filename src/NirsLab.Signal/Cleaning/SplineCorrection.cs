using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Finds artifacts by their moving standard deviation, takes a smoothing spline off each, and joins the levels, after
/// Scholkmann and others (2010).
/// </summary>
[Step(
    "spline",
    "Spline correction",
    "Removes sudden shifts and large spikes, and leaves the rest of the signal as it is, apart from its level.",
    Role = StageRole.Motion
)]
internal sealed record SplineCorrection(
    [Setting("threshold", "Times the usual deviation", Above = 1)] double Threshold = 3,
    [Setting("window", "Window (s)", Above = 0, Max = 60)] double WindowSeconds = 1,
    [Setting("p", "Closeness of fit", Above = 0, Max = 1)] double Closeness = 0.99
) : Stage
{
    private const int MinWindowSamples = 3;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"spline correction (p = {Closeness}) where the deviation over "
        + $"{WindowSeconds} s exceeds {Threshold} times its median";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        WholeRun.PerChannel(input, values => Correct(values, input.RateHz), context.Cancellation);

    private double[] Correct(double[] values, double rateHz)
    {
        var window = Math.Max(MinWindowSamples, (int)Math.Round(WindowSeconds * rateHz));
        var isArtifact = Artifacts(values, window);
        var corrected = new double[values.Length];
        var start = 0;
        while (start < values.Length)
        {
            var nextChange = Array.IndexOf(isArtifact, !isArtifact[start], start);
            var end = nextChange >= 0 ? nextChange : values.Length;
            var segment = values[start..end];
            if (isArtifact[start])
            {
                var spline = SmoothingSpline.Fit(segment, 1 / rateHz, Closeness);
                segment = [.. segment.Zip(spline, (value, fit) => value - fit)];
            }

            // Each segment is moved to the level at which the one before it ended.
            var shift = values[0] - segment[0];
            if (start > 0)
            {
                var levelBefore = corrected[Math.Max(0, start - window)..start].Average();
                shift = levelBefore - segment.Take(window).Average();
            }

            Array.ConvertAll(segment, value => value + shift).CopyTo(corrected, start);
            start = end;
        }

        return corrected;
    }

    /// <summary>Marks every sample that lies in a window of unusually large deviation.</summary>
    private bool[] Artifacts(double[] values, int window)
    {
        var deviations = Enumerable
            .Range(0, Math.Max(0, values.Length - window + 1))
            .Select(start => ArrayStatistics.StandardDeviation(values[start..(start + window)]))
            .ToArray();
        var limit = Threshold * deviations.Median();
        var isArtifact = new bool[values.Length];
        for (var start = 0; start < deviations.Length; start++)
        {
            if (deviations[start] > limit)
            {
                Array.Fill(isArtifact, true, start, window);
            }
        }

        return isArtifact;
    }
}
