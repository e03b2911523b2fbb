using MathNet.Numerics.Interpolation;

namespace NirsLab.Signal.Modes;

/// <summary>Splits a signal by empirical mode decomposition (Huang and others 1998).</summary>
public static class Emd
{
    private const int MaxModes = 16;
    private const int MaxSiftings = 50;
    private const int SteadySiftings = 4;
    private const int MirroredExtrema = 2;

    /// <summary>
    /// Returns the modes from fast to slow, and last the trend that is left. They sum to the signal, which must be
    /// finite.
    /// </summary>
    /// <param name="threshold">
    /// Sifting stops once it changes the mode by less than this share of its energy, or the number of extrema holds
    /// steady.
    /// </param>
    public static IReadOnlyList<double[]> Decompose(
        double[] signal,
        double threshold = 0.02,
        CancellationToken cancellation = default
    )
    {
        var modes = new List<double[]>();
        var rest = signal;
        while (modes.Count < MaxModes && Sift(rest, threshold, cancellation) is { } mode)
        {
            modes.Add(mode);
            rest = [.. rest.Zip(mode, (whole, part) => whole - part)];
        }

        return [.. modes, rest];
    }

    /// <summary>Returns the signal's fastest mode, or null when there is no oscillation left.</summary>
    private static double[]? Sift(double[] signal, double threshold, CancellationToken cancellation)
    {
        double[]? mode = null;
        var steady = 0;
        var lastCount = -1;
        for (var round = 0; round < MaxSiftings && steady < SteadySiftings; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var current = mode ?? signal;
            var peaks = Peaks(current, 1);
            var troughs = Peaks(current, -1);
            if (peaks.Count < 2 || troughs.Count < 2)
            {
                break;
            }

            var extremaCount = peaks.Count + troughs.Count;
            steady = extremaCount == lastCount ? steady + 1 : 0;
            lastCount = extremaCount;
            var upper = Envelope(current, peaks);
            var lower = Envelope(current, troughs);
            var change = 0.0;
            var energy = 0.0;
            mode = new double[signal.Length];
            for (var sample = 0; sample < mode.Length; sample++)
            {
                var middle = (upper.Interpolate(sample) + lower.Interpolate(sample)) / 2;
                mode[sample] = current[sample] - middle;
                change += (middle * middle);
                energy += (current[sample] * current[sample]);
            }

            if (change < threshold * energy)
            {
                break;
            }
        }

        return mode;
    }

    /// <summary>Returns the samples of the local maxima for a sign of 1, and of the local minima for −1.</summary>
    private static List<int> Peaks(double[] values, int sign)
    {
        var peaks = new List<int>();
        for (var sample = 1; sample < values.Length - 1; sample++)
        {
            var height = sign * values[sample];
            if (height > sign * values[sample - 1] && height >= sign * values[sample + 1])
            {
                peaks.Add(sample);
            }
        }

        return peaks;
    }

    /// <summary>
    /// Returns the spline through the extrema. The outermost ones are mirrored about the ends, so that the spline does
    /// not swing out there.
    /// </summary>
    private static CubicSpline Envelope(double[] values, List<int> extrema)
    {
        var first = extrema.Take(MirroredExtrema).Reverse().ToList();
        var last = extrema.TakeLast(MirroredExtrema).Reverse().ToList();
        var beforeStart = first.Select(sample => (double)-sample);
        var afterEnd = last.Select(sample => (2.0 * (values.Length - 1)) - sample);
        double[] places = [.. beforeStart, .. extrema, .. afterEnd];
        int[] samples = [.. first, .. extrema, .. last];
        return CubicSpline.InterpolateNaturalSorted(places, Array.ConvertAll(samples, sample => values[sample]));
    }
}
