namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>A cue's task window or its rest window.</summary>
/// <param name="Label">Null for a sliding window, which is placed as if there were a cue.</param>
/// <param name="ShiftSeconds">Moves the window, to follow accuracy over time.</param>
internal readonly record struct Moment(double CueSeconds, string? Label, bool IsRest = false, double ShiftSeconds = 0)
{
    public (double From, double To) In(TimeWindow task, TimeWindow rest) =>
        (
            CueSeconds + ShiftSeconds + (IsRest ? rest : task).FromSeconds,
            CueSeconds + ShiftSeconds + (IsRest ? rest : task).ToSeconds
        );
}
