using System.Numerics;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>The stretch round the EEG's peak power in which its envelope stays above half of the peak.</summary>
/// <param name="IsActive">Whether the mean real part of the burst's analytic signal is positive.</param>
public sealed record EegBurst(double PeakSeconds, double EndSeconds, bool IsActive)
{
    private const double FlatMicrovolts = 1e-9;

    /// <summary>Finds the burst, or returns null if the signal is flat or has a missing value.</summary>
    internal static EegBurst? Of(double[] timesSeconds, Complex[] analytic)
    {
        var envelope = Array.ConvertAll(analytic, value => value.Magnitude);
        if (!envelope.All(double.IsFinite) || !envelope.Any(size => size > FlatMicrovolts))
        {
            return null;
        }

        var peak = Array.IndexOf(envelope, envelope.Max());
        bool IsQuiet(double size) => size < envelope[peak] / 2;
        var first = Array.FindLastIndex(envelope, peak, IsQuiet) + 1;
        var firstQuiet = Array.FindIndex(envelope, peak, IsQuiet);
        var end = firstQuiet >= 0 ? firstQuiet : envelope.Length;
        var isActive = analytic[first..end].Average(value => value.Real) > 0;
        return new EegBurst(timesSeconds[peak], timesSeconds[end - 1], isActive);
    }
}
