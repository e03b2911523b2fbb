using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Zeroes outlying wavelet coefficients, after Molavi and Dumont (2012). It uses the undecimated Daubechies-2
/// transform, so that the result does not depend on where an artifact falls.
/// </summary>
[Step(
    "wavelet",
    "Wavelet correction",
    "Removes spikes by zeroing wavelet coefficients that are outliers at their scale. It does not remove shifts.",
    Role = StageRole.Motion
)]
internal sealed record WaveletCorrection(
    [Setting("iqr", "Interquartile ranges", Above = 0)] double Ranges = 1.5,
    [Setting("seconds", "Longest scale (s)", Above = 0, Max = 600)] double MaxScaleSeconds = 8
) : Stage
{
    // The taps are scaled so that the transform keeps the signal's energy, which makes its transpose its inverse.
    private static readonly double[] Smooth =
    [
        .. new[] { 1 + Math.Sqrt(3), 3 + Math.Sqrt(3), 3 - Math.Sqrt(3), 1 - Math.Sqrt(3) }.Select(tap => tap / 8),
    ];
    private static readonly double[] Detail = [Smooth[3], -Smooth[2], Smooth[1], -Smooth[0]];

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"wavelet correction of coefficients beyond {Ranges} interquartile ranges, at scales up to {MaxScaleSeconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        WholeRun.PerChannel(input, values => Correct(values, input.RateHz, context.Cancellation), context.Cancellation);

    private double[] Correct(double[] values, double rateHz, CancellationToken cancellation)
    {
        // The signal is mirrored, so that its two ends do not meet in a step.
        double[] smooth = [.. values, .. values.Reverse()];
        var levels = new Stack<(int Spacing, double[] Details)>();

        // A level's scale is twice its spacing, and its four taps must fit in the signal.
        var maxSpacing = Math.Min(MaxScaleSeconds * rateHz / 2, values.Length / 4.0);
        for (var spacing = 1; spacing <= maxSpacing; spacing *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            var details = Filter(smooth, Detail, spacing);
            levels.Push((spacing, WithoutOutliers(details)));
            smooth = Filter(smooth, Smooth, spacing);
        }

        // The inverse transform works back from the coarsest level.
        foreach (var (spacing, details) in levels)
        {
            var smoothPart = Filter(smooth, Smooth, -spacing);
            var detailPart = Filter(details, Detail, -spacing);
            smooth = [.. smoothPart.Zip(detailPart, (slow, fast) => slow + fast)];
        }

        return smooth;
    }

    private double[] WithoutOutliers(double[] details)
    {
        var lowerQuartile = details.LowerQuartile();
        var upperQuartile = details.UpperQuartile();
        var margin = Ranges * (upperQuartile - lowerQuartile);
        return Array.ConvertAll(details, value =>
            value < lowerQuartile - margin || value > upperQuartile + margin ? 0 : value
        );
    }

    /// <summary>Applies the taps at a spacing, wrapping round at the signal's ends.</summary>
    private static double[] Filter(double[] values, double[] taps, int spacing)
    {
        var filtered = new double[values.Length];
        for (var tap = 0; tap < taps.Length; tap++)
        {
            var shift = (values.Length + (tap * spacing)) % values.Length;
            for (var sample = 0; sample < values.Length; sample++)
            {
                filtered[sample] += taps[tap] * values[(sample + shift) % values.Length];
            }
        }

        return filtered;
    }
}
