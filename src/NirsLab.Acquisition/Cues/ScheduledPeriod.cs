using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <param name="Id">Names this placing. A period that is moved gets another, so that a screen that missed the change cannot be misread.</param>
/// <param name="OnsetSeconds">Infinite while it waits behind a pause or a self-paced page.</param>
/// <param name="Attempt">0 for a trial as designed, and counting up with each repeat.</param>
internal sealed record ScheduledPeriod(Guid Id, double OnsetSeconds, Period Period, int Attempt = 0)
{
    public double EndSeconds => Period.IsSelfPaced ? double.PositiveInfinity : OnsetSeconds + Period.DurationSeconds;

    public bool CutShort { get; private init; }

    public bool IsTask => Period.Kind == PeriodKind.Task;

    public static ScheduledPeriod Unplaced(Period period, int attempt = 0) =>
        new(Guid.NewGuid(), double.PositiveInfinity, period, attempt);

    public bool IsInTrialOf(ScheduledPeriod other) =>
        Period.Trial is not null && Period.Trial == other.Period.Trial && Attempt == other.Attempt;

    public ScheduledPeriod EndingAt(double seconds) =>
        seconds >= EndSeconds
            ? this
            : this with
            {
                Period = Period with { IsSelfPaced = false, DurationSeconds = seconds - OnsetSeconds },
                CutShort = !Period.IsSelfPaced,
            };
}
