using NirsLab.Signal.Modes;

namespace NirsLab.Web.Charts.Figures;

/// <summary>The time-frequency figures that review and the pipeline editor share.</summary>
internal static class SpectrumFigures
{
    private const int Height = 320;

    /// <summary>Computes and draws the Hilbert-Huang spectrum of one channel.</summary>
    public static Figure HilbertHuangOf(double[] values, double rateHz, Channel channel)
    {
        var spectrum = HilbertHuang.Of(values, rateHz);
        var map = new HeatMap(
            channel.Unit,
            spectrum.TimesSeconds,
            spectrum.FrequenciesHz,
            spectrum.Amplitudes,
            ColourScale.Sequential
        );
        var time = new Axis($"Hilbert-Huang spectrum of {channel.Name}: time (s)");
        var frequency = new Axis("Frequency (Hz)") { IsLogarithmic = true };
        return Figure.Of(time, frequency, [map], Height);
    }
}
