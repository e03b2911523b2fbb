using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Modes;

/// <summary>Splits a signal that has missing values, as in a bad span, into its empirical modes.</summary>
public static class BridgedEmd
{
    /// <summary>Sifting needs an unbroken signal, so gaps are bridged for it, and are NaN again in each mode.</summary>
    public static IReadOnlyList<double[]> Decompose(double[] signal, CancellationToken cancellation)
    {
        double[] WithGaps(double[] mode) =>
            [.. mode.Select((value, sample) => double.IsFinite(signal[sample]) ? value : double.NaN)];

        var modes = Emd.Decompose(TimeSeries.Bridged(signal), cancellation: cancellation);
        return [.. modes.Select(WithGaps)];
    }
}
