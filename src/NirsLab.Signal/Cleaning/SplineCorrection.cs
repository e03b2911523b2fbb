using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>After Scholkmann and others (2010): finds artifacts by their moving standard deviation, takes a smoothing spline off each, and joins the levels.</summary>
[Step(
    "spline",
    "Spline correction",
    "Removes sudden shifts and large spikes, and leaves the rest of the signal as it is, apart from its level."
)]
internal sealed record SplineCorrection(
    [Setting("threshold", "Times the usual deviation", Above = 1)] double Threshold = 3,
    [Setting("window", "Window (s)", Above = 0, Max = 60)] double WindowSeconds = 1,
    [Setting("p", "Closeness of fit", Above = 0, Max = 1)] double Closeness = 0.99
) : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"spline correction (p = {Closeness}) where the deviation over {WindowSeconds} s exceeds {Threshold} times its median";

    protected override StageRun Begin(StreamInfo input, StageContext context) => WholeRun.PerChannel(input, values =>
        {
            var window = Math.Max(3, (int)Math.Round(WindowSeconds * input.RateHz));
            var isArtifact = Artifacts(values, window);
            var corrected = new double[values.Length];
            var levelled = false;
            for (var (start, end) = (0, 0); start < values.Length; start = end, levelled = true)
            {
                end = Array.IndexOf(isArtifact, !isArtifact[start], start) is >= 0 and var next ? next : values.Length;
                var segment = values[start..end];
                segment = isArtifact[start]
                    ?
                    [
                        .. segment.Zip(SmoothingSpline.Fit(segment, 1 / input.RateHz, Closeness), (value, fit) =>
                            value - fit
                        ),
                    ]
                    : segment;
                var shift = levelled
                    ? corrected[Math.Max(0, start - window)..start].Average() - segment.Take(window).Average()
                    : values[0] - segment[0];
                Array.ConvertAll(segment, value => value + shift).CopyTo(corrected, start);
            }

            return corrected;
        });

    private bool[] Artifacts(double[] values, int window)
    {
        var deviations = Enumerable
            .Range(0, Math.Max(0, values.Length - window + 1))
            .Select(start => ArrayStatistics.StandardDeviation(values[start..(start + window)]))
            .ToArray();
        var limit = Threshold * deviations.Median();
        var isArtifact = new bool[values.Length];
        foreach (var (start, _) in deviations.Index().Where(deviation => deviation.Item > limit))
        {
            Array.Fill(isArtifact, true, start, window);
        }

        return isArtifact;
    }
}
