using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>After Molavi and Dumont (2012), with the undecimated Daubechies-2 transform, so that the result does not depend on where an artifact falls.</summary>
[Step(
    "wavelet",
    "Wavelet correction",
    "Removes spikes by zeroing wavelet coefficients that are outliers at their scale. It does not remove shifts."
)]
internal sealed record WaveletCorrection(
    [Setting("iqr", "Interquartile ranges", Above = 0)] double Ranges = 1.5,
    [Setting("seconds", "Longest scale (s)", Above = 0, Max = 600)] double LongestSeconds = 8
) : Stage
{
    // Scaled so that the transform keeps the signal's energy, which makes its transpose its inverse.
    private static readonly double[] Smooth =
    [
        .. new[] { 1 + Math.Sqrt(3), 3 + Math.Sqrt(3), 3 - Math.Sqrt(3), 1 - Math.Sqrt(3) }.Select(tap => tap / 8),
    ];
    private static readonly double[] Detail = [Smooth[3], -Smooth[2], Smooth[1], -Smooth[0]];

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"wavelet correction of coefficients beyond {Ranges} interquartile ranges, at scales up to {LongestSeconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context) => WholeRun.PerChannel(input, values =>
        {
            // Mirrored, so that the two ends do not meet in a step.
            double[] rest = [.. values, .. values.Reverse()];
            var details = new Stack<(int Spacing, double[] Coefficients)>();
            for (
                var spacing = 1;
                2 * spacing <= LongestSeconds * input.RateHz && 4 * spacing <= values.Length;
                spacing *= 2
            )
            {
                var detail = Filter(rest, Detail, spacing);
                var low = detail.LowerQuartile();
                var high = detail.UpperQuartile();
                details.Push(
                    (
                        spacing,
                        Array.ConvertAll(detail, value =>
                            value < low - (Ranges * (high - low)) || value > high + (Ranges * (high - low)) ? 0 : value
                        )
                    )
                );
                rest = Filter(rest, Smooth, spacing);
            }

            return details.Aggregate(rest, (smooth, level) =>
                [
                    .. Filter(smooth, Smooth, -level.Spacing)
                        .Zip(Filter(level.Coefficients, Detail, -level.Spacing), (a, b) => a + b),
                ]
            );
        });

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
