using System.Numerics;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Spectra;

namespace NirsLab.Signal.Modes;

/// <summary>
/// Each mode's instantaneous amplitude at its instantaneous frequency, gathered on a grid of time and logarithmic
/// frequency.
/// </summary>
/// <param name="Amplitudes">One row per frequency: the RMS amplitude in each time bin.</param>
public sealed record HilbertHuang(double[] TimesSeconds, double[] FrequenciesHz, double[][] Amplitudes)
{
    private const double MinHz = 0.005;

    /// <summary>
    /// Computes a signal's spectrum, with missing values bridged. A channel that does not vary has an empty spectrum.
    /// </summary>
    public static HilbertHuang Of(double[] signal, double rateHz, int timeBins = 200, int frequencyBins = 60)
    {
        timeBins = Math.Min(timeBins, signal.Length);
        var logSpan = Math.Log(rateHz / 2 / MinHz);
        var samplesPerBin = (double)signal.Length / timeBins;
        var power = Enumerable.Range(0, frequencyBins).Select(_ => new double[timeBins]).ToArray();
        var modes = TimeSeries.Varies(signal) ? Emd.Decompose(TimeSeries.Bridged(signal)).SkipLast(1) : [];
        foreach (var mode in modes)
        {
            var analytic = AnalyticSignal.Of(mode);
            for (var sample = 1; sample < mode.Length; sample++)
            {
                var phaseStep = (analytic[sample] * Complex.Conjugate(analytic[sample - 1])).Phase;
                var hertz = phaseStep * rateHz / (2 * Math.PI);
                if (!(hertz > MinHz))
                {
                    continue;
                }

                var row = (int)(frequencyBins * Math.Log(hertz / MinHz) / logSpan);
                if (row < frequencyBins)
                {
                    power[row][(int)(sample / samplesPerBin)] +=
                        Math.Pow(analytic[sample].Magnitude, 2) / samplesPerBin;
                }
            }
        }

        var times = Enumerable.Range(0, timeBins).Select(bin => (bin + 0.5) * samplesPerBin / rateHz);
        var frequencies = Enumerable
            .Range(0, frequencyBins)
            .Select(row => MinHz * Math.Exp((row + 0.5) * logSpan / frequencyBins));
        var amplitudes = Array.ConvertAll(power, row => Array.ConvertAll(row, Math.Sqrt));
        return new HilbertHuang([.. times], [.. frequencies], amplitudes);
    }
}
