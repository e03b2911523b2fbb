using MathNet.Numerics.Interpolation;

namespace NirsLab.Signal.Modes;

/// <summary>Empirical mode decomposition (Huang and others 1998).</summary>
internal static class Emd
{
    private const int MostModes = 16;
    private const int MostSiftings = 50;
    private const int SteadySiftings = 4;
    private const int MirroredExtrema = 2;

    /// <summary>The modes from fast to slow, and last the trend that is left. They sum to the signal, which must be finite.</summary>
    /// <param name="threshold">Sifting stops once it changes the mode by less than this share of its energy, or the number of extrema holds steady.</param>
    public static IReadOnlyList<double[]> Decompose(double[] signal, double threshold = 0.02)
    {
        var modes = new List<double[]>();
        var rest = signal;
        while (modes.Count < MostModes && Sift(rest, threshold) is { } mode)
        {
            modes.Add(mode);
            rest = [.. rest.Zip(mode, (whole, part) => whole - part)];
        }

        return [.. modes, rest];
    }

    /// <summary>Null when there is no oscillation left.</summary>
    private static double[]? Sift(double[] signal, double threshold)
    {
        var mode = (double[]?)null;
        var steady = 0;
        var lastCount = -1;
        for (var round = 0; round < MostSiftings && steady < SteadySiftings; round++)
        {
            var current = mode ?? signal;
            var peaks = Peaks(current, 1);
            var troughs = Peaks(current, -1);
            if (peaks.Count < 2 || troughs.Count < 2)
            {
                break;
            }

            steady = peaks.Count + troughs.Count == lastCount ? steady + 1 : 0;
            lastCount = peaks.Count + troughs.Count;
            var upper = Envelope(current, peaks);
            var lower = Envelope(current, troughs);
            var change = 0.0;
            var energy = 0.0;
            mode = new double[signal.Length];
            for (var sample = 0; sample < mode.Length; sample++)
            {
                var middle = (upper.Interpolate(sample) + lower.Interpolate(sample)) / 2;
                mode[sample] = current[sample] - middle;
                change = change + (middle * middle);
                energy = energy + (current[sample] * current[sample]);
            }

            if (change < threshold * energy)
            {
                break;
            }
        }

        return mode;
    }

    private static List<int> Peaks(double[] values, int sign) =>
        [
            .. Enumerable
                .Range(1, Math.Max(0, values.Length - 2))
                .Where(sample =>
                    sign * values[sample] > sign * values[sample - 1]
                    && sign * values[sample] >= sign * values[sample + 1]
                ),
        ];

    /// <summary>The outermost extrema are mirrored about the ends, so that the spline does not swing out there.</summary>
    private static CubicSpline Envelope(double[] values, List<int> extrema)
    {
        int[] from =
        [
            .. extrema.Take(MirroredExtrema).Reverse(),
            .. extrema,
            .. extrema.TakeLast(MirroredExtrema).Reverse(),
        ];
        return CubicSpline.InterpolateNaturalSorted(
            [
                .. from.Select(
                    (sample, place) =>
                        place < MirroredExtrema ? -sample
                        : place >= from.Length - MirroredExtrema ? (2.0 * (values.Length - 1)) - sample
                        : sample
                ),
            ],
            Array.ConvertAll(from, sample => values[sample])
        );
    }
}
