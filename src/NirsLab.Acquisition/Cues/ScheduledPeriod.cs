using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>Places one period of a timeline on the session clock.</summary>
/// <param name="Id">
/// Identifies the period at this onset. A rescheduled period gets a new id, so that reports from a screen that missed
/// the change are not matched to it.
/// </param>
/// <param name="OnsetSeconds">
/// The onset, which is infinite while the period waits for a pause or a self-paced page to end.
/// </param>
/// <param name="Attempt">0 for a trial as designed, and counting up with each repeat.</param>
internal sealed record ScheduledPeriod(Guid Id, double OnsetSeconds, Period Period, int Attempt = 0)
{
    public double EndSeconds => Period.IsSelfPaced ? double.PositiveInfinity : OnsetSeconds + Period.DurationSeconds;

    /// <summary>This is true if the period ended before its planned time, as at a pause or a skip.</summary>
    public bool CutShort { get; private init; }

    public bool IsTask => Period.Kind == PeriodKind.Task;

    /// <summary>Returns a period that has no time yet.</summary>
    public static ScheduledPeriod Unplaced(Period period, int attempt = 0) =>
        new(Guid.NewGuid(), double.PositiveInfinity, period, attempt);

    /// <summary>Returns whether this and another period belong to the same attempt at the same trial.</summary>
    public bool IsInTrialOf(ScheduledPeriod other) =>
        Period.Trial is not null && Period.Trial == other.Period.Trial && Attempt == other.Attempt;

    /// <summary>Returns the period as ended at a time, unless it is over by then.</summary>
    public ScheduledPeriod EndingAt(double seconds)
    {
        if (seconds >= EndSeconds)
        {
            return this;
        }

        var shortened = Period with { IsSelfPaced = false, DurationSeconds = seconds - OnsetSeconds };
        return this with { Period = shortened, CutShort = !Period.IsSelfPaced };
    }
}
