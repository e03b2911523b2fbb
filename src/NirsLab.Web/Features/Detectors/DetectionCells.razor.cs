using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Detectors;

/// <summary>The cells of a table row that give a detector's hits, its false alarms and their p-value.</summary>
public sealed partial class DetectionCells
{
    /// <summary>What the detector found, or null if it could not run.</summary>
    [Parameter, EditorRequired]
    public Detections? Counts { get; set; }

    /// <summary>
    /// Whether to show the p-value, which is not valid for a threshold that was picked from these same windows.
    /// </summary>
    [Parameter]
    public bool ShowsPValue { get; set; } = true;

    private string PValue =>
        Counts?.PValue is { } value && double.IsFinite(value) ? StatisticsWording.Probability(value) : "–";

    private static string Share(int? count, int? total) =>
        total > 0 ? $"{count} of {total} ({(double?)count / total:0%})" : "–";
}
