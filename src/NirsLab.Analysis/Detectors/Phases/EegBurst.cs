using System.Numerics;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>The stretch round the EEG's peak power in which its envelope stays above half of the peak.</summary>
/// <param name="IsActive">The centre of its analytic signal lies right of zero.</param>
internal sealed record EegBurst(double PeakSeconds, double EndSeconds, bool IsActive)
{
    /// <summary>Null if the signal is flat or has a missing value.</summary>
    internal static EegBurst? Of(double[] timesSeconds, Complex[] analytic)
    {
        var envelope = Array.ConvertAll(analytic, value => value.Magnitude);
        if (!envelope.All(double.IsFinite) || !envelope.Any(size => size > 1e-9))
        {
            return null;
        }

        var peak = Array.IndexOf(envelope, envelope.Max());
        bool IsQuiet(double size) => size < envelope[peak] / 2;
        var first = Array.FindLastIndex(envelope, peak, IsQuiet) + 1;
        var end = Array.FindIndex(envelope, peak, IsQuiet) is >= 0 and var quiet ? quiet : envelope.Length;
        return new EegBurst(
            timesSeconds[peak],
            timesSeconds[end - 1],
            analytic[first..end].Average(value => value.Real) > 0
        );
    }
}
