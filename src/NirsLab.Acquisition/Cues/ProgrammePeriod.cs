using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>Describes one period of a programme, as the subject screen receives it.</summary>
/// <param name="OnsetSeconds">
/// The onset, or null while the period waits for a pause or a self-paced page to end.
/// </param>
/// <param name="DurationSeconds">The duration, or null for a self-paced page.</param>
public sealed record ProgrammePeriod(
    Guid Id,
    double? OnsetSeconds,
    double? DurationSeconds,
    PeriodKind Kind,
    int Block,
    Cue Cue,
    IReadOnlyList<Stimulus> Stimuli,
    Tone? EdgeTone
)
{
    internal static ProgrammePeriod Of(ScheduledPeriod placed) =>
        new(
            placed.Id,
            double.IsFinite(placed.OnsetSeconds) ? placed.OnsetSeconds : null,
            placed.Period.IsSelfPaced ? null : placed.Period.DurationSeconds,
            placed.Period.Kind,
            placed.Period.Block,
            placed.Period.Cue,
            placed.Period.Stimuli,
            placed.Period.EdgeTone
        );
}
