namespace NirsLab.Analysis.Detectors.Comparison;

/// <param name="WindowSeconds">The length of task and rest windows alike.</param>
/// <param name="ThresholdSd">For the threshold and slope detectors.</param>
internal sealed record DetectorSettings(
    double WindowSeconds = 9,
    double ThresholdSd = 2,
    RestRadius Radius = RestRadius.Mean
)
{
    /// <summary>Markers with these labels stand for no task, so their time counts as rest.</summary>
    public IReadOnlyList<string> RestLabels { get; init; } = ["rest", "Rest"];

    internal void Check()
    {
        if (WindowSeconds is not (>= 4 and <= 60))
        {
            throw new InputException($"The window must last 4 to 60 s, not {WindowSeconds}.");
        }

        if (!double.IsFinite(ThresholdSd) || ThresholdSd <= 0)
        {
            throw new InputException($"The threshold must be a number above 0, not {ThresholdSd}.");
        }
    }
}

/// <summary>Which magnitude of the opening rest the rest circle is drawn at.</summary>
internal enum RestRadius
{
    Mean,
    Maximum,
}
