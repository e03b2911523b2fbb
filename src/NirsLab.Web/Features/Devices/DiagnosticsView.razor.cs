using Microsoft.AspNetCore.Components;
using NirsLab.Devices.Demodulation;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Devices;

/// <summary>Shows a modulated device's spectra, levels and crosstalk, and compares the demodulation schemes.</summary>
public sealed partial class DiagnosticsView
{
    private const double MaxShownDb = 120;

    private DetectorDiagnostics _detector = null!;
    private Figure? _spectrumFigure;
    private Figure? _schemesFigure;

    [Parameter, EditorRequired]
    public DemodulationDiagnostics Diagnostics { get; set; } = null!;

    /// <summary>How each scheme does on the simulated bench.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<SchemeResult> Comparison { get; set; } = [];

    /// <summary>Whether the device is the simulated bench, whose crosstalk can be told from its noise.</summary>
    [Parameter]
    public bool IsBench { get; set; }

    private IEnumerable<(int, string)> DetectorOptions =>
        Diagnostics.Detectors.Select(detector => (detector.Detector, TitleOf(detector)));

    private IEnumerable<string> SchemeErrors => Comparison.Select(result => result.ErrorMessage).OfType<string>();

    protected override void OnInitialized()
    {
        ChooseDetector(Diagnostics.Detectors[0].Detector);
        var curves = Comparison.Where(result => result.ErrorMessage is null).Select(CurveOf);
        _schemesFigure = Figure.Of(new Axis("Attenuation (dB)"), new Axis("Signal to error (dB)"), curves);
    }

    private static Curve CurveOf(SchemeResult result)
    {
        double[] attenuationsDb = [.. BenchTrials.AttenuationsDb];
        return Curve.Numbered(
            (int)result.Scheme,
            $"{result.Scheme} division",
            attenuationsDb,
            [.. result.SignalToErrorDb]
        );
    }

    private static string TitleOf(DetectorDiagnostics detector) =>
        detector.Clips ? $"D{detector.Detector}: clips" : $"D{detector.Detector}";

    private static string FormatDecibels(double levelDb) =>
        levelDb switch
        {
            double.NaN => "–",
            > MaxShownDb => $"over {MaxShownDb} dB",
            < -MaxShownDb => $"under −{MaxShownDb} dB",
            _ => $"{levelDb:0;−0} dB",
        };

    private bool IsOfChosenDetector(OptodePair pair) => pair.Detector == _detector.Detector;

    private string DescribePeak()
    {
        var text = $"Its peak is {_detector.Peak:G3}";
        return _detector.Clips ? $"{text}, where it clips and mixes the sources." : $"{text}.";
    }

    private void ChooseDetector(int number)
    {
        _detector = Diagnostics.Detectors.First(detector => detector.Detector == number);
        var (frequenciesHz, density) = _detector.Spectrum;
        double[] densityDb = [.. density.Select(power => 10 * Math.Log10(power))];
        var curve = Curve.OfSignal($"D{number}", ChartColours.Numbered(0), frequenciesHz, densityDb);
        _spectrumFigure = Figure.Of(new Axis("Frequency (Hz)"), new Axis("Power (dB re 1/Hz)"), [curve]);
    }
}
