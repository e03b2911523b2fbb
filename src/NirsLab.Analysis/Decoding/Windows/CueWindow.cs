namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>A cue's task window or its rest window.</summary>
/// <param name="Label">The cue's label. It is null for a sliding window, which has no real cue.</param>
/// <param name="ShiftSeconds">Moves the window, to follow accuracy over time.</param>
internal readonly record struct CueWindow(
    double CueSeconds,
    string? Label,
    bool IsRest = false,
    double ShiftSeconds = 0
)
{
    /// <summary>Returns the window's start and end on the session's clock.</summary>
    public (double From, double To) Bounds(TimeWindow task, TimeWindow rest)
    {
        var window = IsRest ? rest : task;
        var originSeconds = CueSeconds + ShiftSeconds;
        return (originSeconds + window.FromSeconds, originSeconds + window.ToSeconds);
    }
}
