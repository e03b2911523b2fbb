namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>The choices that a comparison of detectors is made with.</summary>
/// <param name="WindowSeconds">The length of task and rest windows alike.</param>
/// <param name="ThresholdSd">Where the threshold and slope detectors fire, in standard deviations.</param>
public sealed record DetectorSettings(
    double WindowSeconds = 9,
    double ThresholdSd = 2,
    RestRadius Radius = RestRadius.Mean
)
{
    private const double MinWindowSeconds = 4;
    private const double MaxWindowSeconds = 60;

    /// <summary>Markers with these labels stand for no task, so their time counts as rest.</summary>
    public IReadOnlyList<string> RestLabels { get; init; } = ["rest", "Rest"];

    internal void Check()
    {
        if (WindowSeconds is not (>= MinWindowSeconds and <= MaxWindowSeconds))
        {
            throw new InputException(
                $"The window must last {MinWindowSeconds} to {MaxWindowSeconds} s, not {WindowSeconds}."
            );
        }

        if (!double.IsFinite(ThresholdSd) || ThresholdSd <= 0)
        {
            throw new InputException($"The threshold must be a number above 0, not {ThresholdSd}.");
        }
    }
}
