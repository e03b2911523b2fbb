using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace NirsLab.Signal.Spectra;

/// <summary>Estimates power spectra by Welch's method.</summary>
public static class Welch
{
    /// <summary>
    /// Returns the mean periodogram of half-overlapping Hann segments, each less its mean, as SciPy's <c>welch</c>
    /// gives it. A segment with a missing value is left out; with none left, the density is NaN. A signal shorter than
    /// one segment is one segment.
    /// </summary>
    public static Spectrum Of(ReadOnlySpan<double> signal, double rateHz, int segmentLength)
    {
        var length = Math.Min(segmentLength, signal.Length);
        if (length < 2)
        {
            return new Spectrum([], []);
        }

        var window = Window.HannPeriodic(length);
        var segment = new Complex[length];
        var power = new double[(length / 2) + 1];
        var segments = 0;
        for (var start = 0; start + length <= signal.Length; start += length - (length / 2))
        {
            var mean = 0.0;
            foreach (var value in signal.Slice(start, length))
            {
                mean += value / length;
            }

            if (!double.IsFinite(mean))
            {
                continue;
            }

            for (var index = 0; index < length; index++)
            {
                segment[index] = (signal[start + index] - mean) * window[index];
            }

            Fourier.Forward(segment, FourierOptions.Matlab);
            for (var bin = 0; bin < power.Length; bin++)
            {
                power[bin] += segment[bin].MagnitudeSquared();
            }

            segments++;
        }

        var scale = 1 / (rateHz * window.Sum(weight => weight * weight) * segments);
        var frequencies = new double[power.Length];
        var density = new double[power.Length];
        for (var bin = 0; bin < power.Length; bin++)
        {
            // Every bin but zero and the Nyquist frequency also stands for its negative frequency.
            var hasMirror = bin != 0 && 2 * bin != length;
            var sides = hasMirror ? 2 : 1;
            frequencies[bin] = bin * rateHz / length;
            density[bin] = power[bin] * scale * sides;
        }

        return new Spectrum(frequencies, density);
    }
}
