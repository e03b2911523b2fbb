using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Detectors;

/// <summary>
/// Sets the threshold, slope and correlation detectors side by side, with their hits, false alarms and ROC curves.
/// </summary>
public sealed partial class ComparisonPanel
{
    private const double ChanceArea = 0.5;

    private DetectorComparison? _drawn;
    private Figure? _roc;

    [Parameter, EditorRequired]
    public DetectorComparison Comparison { get; set; } = null!;

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(_drawn, Comparison))
        {
            _drawn = Comparison;
            _roc = DetectorFigures.Roc(Comparison.Detectors);
        }
    }

    private static string WithUnit(double threshold, DetectorScores detector) =>
        detector.Unit == "r" ? $"r = {threshold:0.000}" : $"{threshold:0.0#} {detector.Unit}";

    private string Calibration()
    {
        if (Comparison.Plan.Calibration is not { } rest)
        {
            return "";
        }

        var (fromSeconds, toSeconds) = rest;
        return $"Calibrated on {fromSeconds:0}–{toSeconds:0} s.";
    }

    private string Verdict()
    {
        var aboveChance = Comparison.Detectors.Where(detector => detector.AreaInterval()?.Low > ChanceArea).ToList();
        if (aboveChance.Count == 0)
        {
            return $"No detector is clearly above chance (an area of {ChanceArea}) in this session.";
        }

        var names = string.Join(", ", aboveChance.Select(detector => detector.Name.ToLowerInvariant()));
        return $"Above chance (an area of {ChanceArea}) by the 95% interval: {names}.";
    }
}
