using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Spectra;

/// <summary>Computes the complex signal that carries a real one's envelope and phase.</summary>
public static class AnalyticSignal
{
    /// <summary>
    /// Returns the values plus i times their Hilbert transform, as SciPy's <c>hilbert</c> gives: the magnitude is the
    /// envelope. Missing values are bridged by lines for the transform, and stay missing.
    /// </summary>
    public static Complex[] Of(double[] values)
    {
        var bridged = Array.Exists(values, double.IsFinite) ? TimeSeries.Bridged(values) : values;
        var bins = Array.ConvertAll(bridged, value => new Complex(value, 0));

        // A constant is its own analytic signal, and rounding would only make its phase flicker.
        if (TimeSeries.Varies(values))
        {
            Fourier.Forward(bins, FourierOptions.Matlab);
            for (var bin = 1; bin < bins.Length; bin++)
            {
                // Positive frequencies double, negative ones vanish, and the Nyquist frequency stays.
                var frequencySign = Math.Sign(bins.Length - (2 * bin));
                bins[bin] *= 1 + frequencySign;
            }

            Fourier.Inverse(bins, FourierOptions.Matlab);
        }

        for (var sample = 0; sample < bins.Length; sample++)
        {
            bins[sample] = double.IsFinite(values[sample]) ? bins[sample] : Complex.NaN;
        }

        return bins;
    }
}
