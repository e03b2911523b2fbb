namespace NirsLab.Acquisition.Cues;

/// <summary>Holds the schedule that results from an operator's action.</summary>
/// <param name="Trial">The trial that was skipped or repeated, if any.</param>
internal sealed record ScheduleChange(Schedule Schedule, int? Trial = null);
