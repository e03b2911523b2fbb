using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>
/// Places a timeline on the session clock. After a change, the periods that have begun stay where they are, and the
/// rest are laid out again.
/// </summary>
internal sealed record Schedule(Timeline Timeline, IReadOnlyList<ScheduledPeriod> Periods, bool IsPaused)
{
    public double EndSeconds
    {
        get
        {
            if (IsPaused)
            {
                return double.PositiveInfinity;
            }

            return Periods.Count == 0 ? 0 : Periods[^1].EndSeconds;
        }
    }

    public static Schedule Of(Timeline timeline)
    {
        var empty = new Schedule(timeline, Periods: [], IsPaused: false);
        var unplaced = timeline.Periods.Select(period => ScheduledPeriod.Unplaced(period));
        return empty.LayOut(begun: [], unplaced, seconds: 0);
    }

    /// <summary>Returns the period that is on at a time, if any.</summary>
    public ScheduledPeriod? At(double seconds)
    {
        var begunCount = CountUpTo(seconds);
        if (begunCount == 0)
        {
            return null;
        }

        var latest = Periods[begunCount - 1];
        return seconds < latest.EndSeconds ? latest : null;
    }

    public IEnumerable<ScheduledPeriod> BeginningIn(double afterSeconds, double untilSeconds) =>
        Periods.Take(CountUpTo(afterSeconds)..CountUpTo(untilSeconds));

    /// <summary>
    /// Pauses the schedule. A task in progress ends here, since half a trial cannot be continued later. A trial that
    /// was only announced starts afresh after the pause.
    /// </summary>
    public Schedule Paused(double seconds)
    {
        var (begun, upcoming) = Split(seconds);
        if (begun is [.., var current] && current.EndSeconds > seconds)
        {
            begun[^1] = current.EndingAt(seconds);
            var isBeforeItsTask = upcoming.Exists(period => period.IsTask && period.IsInTrialOf(current));
            if (current.Period.Kind == PeriodKind.Rest)
            {
                var remainder = current.Period with { DurationSeconds = current.EndSeconds - seconds };
                upcoming.Insert(0, current with { Period = remainder });
            }
            else if (current.Period.Trial is null)
            {
                upcoming.Insert(0, current);
            }
            else if (isBeforeItsTask)
            {
                var afterTrial = upcoming.SkipWhile(period => period.IsInTrialOf(current));
                upcoming = [.. CopyOfTrial(current, current.Attempt), .. afterTrial];
            }
        }

        var paused = this with { IsPaused = true };
        return paused.LayOut(begun, upcoming, seconds);
    }

    public Schedule Resumed(double seconds)
    {
        var (begun, upcoming) = Split(seconds);
        var resumed = this with { IsPaused = false };
        return resumed.LayOut(begun, upcoming, seconds);
    }

    /// <summary>Ends the self-paced page that is on screen.</summary>
    /// <param name="byScreen">
    /// True if the screen ended the page. It has then already scheduled the later periods under their present ids, so
    /// these are kept.
    /// </param>
    public Schedule Continued(double seconds, bool byScreen)
    {
        var (begun, upcoming) = Split(seconds);
        begun[^1] = begun[^1].EndingAt(seconds);
        return LayOut(begun, upcoming, seconds, keepIds: byScreen);
    }

    /// <summary>
    /// Ends the task in progress, and keeps the rest period after it. Between tasks, drops the next trial.
    /// </summary>
    public ScheduleChange Skipped(double seconds, TrialAttempt? seen = null)
    {
        if (seen is not null && seen != TrialToSkip(seconds))
        {
            throw new InputException($"Trial {seen.Trial} is no longer the one to skip, so nothing was skipped.");
        }

        var (begun, upcoming) = Split(seconds);
        var task = TaskToSkip(seconds);
        if (begun is [.., var latest] && latest.IsInTrialOf(task))
        {
            begun[^1] = latest.EndingAt(seconds);
        }

        if (task.OnsetSeconds >= seconds)
        {
            upcoming.RemoveAll(period => period.IsInTrialOf(task));
        }

        return new ScheduleChange(LayOut(begun, upcoming, seconds), task.Period.Trial);
    }

    /// <summary>
    /// Repeats the most recent trial whose task has begun. The repeat starts as soon as the trial in progress is over.
    /// </summary>
    public ScheduleChange Repeated(double seconds)
    {
        var (begun, upcoming) = Split(seconds);
        var task = begun.FindLast(period => period.IsTask)
            ?? throw new InputException("No trial has begun yet, so there is none to repeat.");
        if (upcoming.Exists(period => period.IsTask && period.Period.Trial == task.Period.Trial))
        {
            throw new InputException($"Trial {task.Period.Trial} is already going to be repeated.");
        }

        var sameTrial = Periods.Where(period => period.Period.Trial == task.Period.Trial);
        var attempt = 1 + sameTrial.Max(period => period.Attempt);
        var periodsLeftInTrial = upcoming.TakeWhile(period => period.IsInTrialOf(begun[^1])).Count();
        upcoming.InsertRange(periodsLeftInTrial, CopyOfTrial(task, attempt));
        return new ScheduleChange(LayOut(begun, upcoming, seconds), task.Period.Trial);
    }

    public TrialAttempt TrialToSkip(double seconds)
    {
        var task = TaskToSkip(seconds);
        return new TrialAttempt(task.Period.Trial ?? 0, task.Attempt);
    }

    private ScheduledPeriod TaskToSkip(double seconds)
    {
        if (At(seconds) is { IsTask: true } current && current.OnsetSeconds < seconds)
        {
            return current;
        }

        var (_, upcoming) = Split(seconds);
        return upcoming.Find(period => period.IsTask) ?? throw new InputException("There is no trial left to skip.");
    }

    /// <summary>Counts the periods that begin at or before a time.</summary>
    private int CountUpTo(double seconds) => CountBefore(Math.BitIncrement(seconds));

    /// <summary>Counts the periods that begin before a time, by binary search.</summary>
    private int CountBefore(double seconds)
    {
        var low = 0;
        var high = Periods.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Periods[middle].OnsetSeconds < seconds)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private (List<ScheduledPeriod> Begun, List<ScheduledPeriod> Ahead) Split(double seconds)
    {
        var begunCount = CountBefore(seconds);
        return (Periods.Take(begunCount).ToList(), Periods.Skip(begunCount).ToList());
    }

    /// <summary>Returns fresh copies of all periods of the trial that a period belongs to.</summary>
    private IEnumerable<ScheduledPeriod> CopyOfTrial(ScheduledPeriod part, int attempt) =>
        Timeline
            .Periods.Where(period => period.Trial == part.Period.Trial)
            .Select(period => ScheduledPeriod.Unplaced(period, attempt));

    /// <summary>Places the periods ahead end to end after those that have begun, from a time on.</summary>
    /// <param name="keepIds">Lets the periods keep their ids even though they move.</param>
    private Schedule LayOut(
        List<ScheduledPeriod> begun,
        IEnumerable<ScheduledPeriod> upcoming,
        double seconds,
        bool keepIds = false
    )
    {
        var begunEndSeconds = begun.Count == 0 ? 0 : begun[^1].EndSeconds;
        var onset = IsPaused ? double.PositiveInfinity : Math.Max(seconds, begunEndSeconds);
        var periods = new List<ScheduledPeriod>(begun);
        foreach (var period in upcoming)
        {
            var isUnmoved = period.OnsetSeconds == onset && double.IsFinite(onset);
            var id = keepIds || isUnmoved ? period.Id : Guid.NewGuid();
            var placed = period with { Id = id, OnsetSeconds = onset };
            periods.Add(placed);
            onset = placed.EndSeconds;
        }

        return this with
        {
            Periods = periods,
        };
    }
}
