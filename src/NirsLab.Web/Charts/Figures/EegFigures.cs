using NirsLab.Analysis.Eeg;

namespace NirsLab.Web.Charts.Figures;

/// <summary>The figures of a session's EEG, which review and the report share.</summary>
internal static class EegFigures
{
    private static readonly Axis Frequency = new("Frequency (Hz)");

    public static Figure Spectrum(EegResponses eeg, int electrode)
    {
        var spectrum = eeg.Spectra[electrode];
        var decibels = Array.ConvertAll(spectrum.Density, power => 10 * Math.Log10(power));
        var curve = Curve.Numbered(0, eeg.Electrodes[electrode], spectrum.FrequenciesHz, decibels);
        return Figure.Of(Frequency, new Axis("Power (dB re 1 µV²/Hz)"), [curve]);
    }

    /// <summary>
    /// Draws the change of mu and beta power around the task, or returns null if there are no whole trials.
    /// </summary>
    public static Figure? Desynchronisation(EegResponses eeg, int electrode)
    {
        var curves = new List<Series>();
        if (eeg.Desynchronisation(electrode, isBeta: false) is { } mu)
        {
            curves.Add(Curve.OfMean("Mu, 8–12 Hz", ChartColours.Teal, mu, eeg.TrialCount));
        }

        if (eeg.Desynchronisation(electrode, isBeta: true) is { } beta)
        {
            curves.Add(
                Curve.OfMean("Beta, 12–30 Hz", ChartColours.Amber, beta, eeg.TrialCount) with
                {
                    Dash = Dash.Dashed,
                }
            );
        }

        return curves.Count == 0 ? null : Figure.Of(Axis.TimeFromOnset, new Axis("Change of power (%)"), curves);
    }

    /// <summary>
    /// Draws how well each frequency at each electrode tells task from rest, or returns null if there are no trials.
    /// </summary>
    public static Figure? AreasUnderRoc(EegResponses eeg)
    {
        if (eeg.TrialCount == 0)
        {
            return null;
        }

        var rows = Series.Indices(eeg.Electrodes.Count);
        var map = new HeatMap("Area", eeg.FrequenciesHz, rows, eeg.AreaUnderCurve, ColourScale.Diverging)
        {
            Range = new Extent(0, 1),
        };
        return ChannelMaps.Of(map, Frequency, eeg.Electrodes);
    }

    /// <summary>Returns the index of the electrode whose mu rhythm drops most in the task.</summary>
    public static int ClearestElectrode(EegResponses eeg)
    {
        // An electrode with no signal has NaN, which must not count as the lowest.
        return Enumerable
            .Range(0, eeg.Electrodes.Count)
            .MinBy(electrode => double.MinNumber(eeg.MuChange(electrode), double.MaxValue));
    }
}
