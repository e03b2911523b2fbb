using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>A timeline laid on the session clock. A change leaves what has begun in its place, and lays out the remainder again.</summary>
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

    public static Schedule Of(Timeline timeline) =>
        new Schedule(timeline, [], false).Laid(
            [],
            timeline.Periods.Select(period => ScheduledPeriod.Unplaced(period)),
            0
        );

    public ScheduledPeriod? At(double seconds)
    {
        var begun = CountBefore(Math.BitIncrement(seconds));
        return begun > 0 && seconds < Periods[begun - 1].EndSeconds ? Periods[begun - 1] : null;
    }

    public IEnumerable<ScheduledPeriod> BeginningIn(double afterSeconds, double untilSeconds) =>
        Periods.Take(CountBefore(Math.BitIncrement(afterSeconds))..CountBefore(Math.BitIncrement(untilSeconds)));

    /// <summary>A task in progress ends here, since half a trial cannot be continued later. A trial that was only announced starts afresh.</summary>
    public Schedule Paused(double seconds)
    {
        var (begun, ahead) = Split(seconds);
        if (begun is [.., var current] && current.EndSeconds > seconds)
        {
            begun[^1] = current.EndingAt(seconds);
            if (current.Period.Kind == PeriodKind.Rest)
            {
                ahead.Insert(
                    0,
                    current with
                    {
                        Period = current.Period with { DurationSeconds = current.EndSeconds - seconds },
                    }
                );
            }
            else if (current.Period.Trial is null)
            {
                ahead.Insert(0, current);
            }
            else if (ahead.Exists(period => period.IsTask && period.IsInTrialOf(current)))
            {
                ahead =
                [
                    .. TrialAgain(current, current.Attempt),
                    .. ahead.SkipWhile(period => period.IsInTrialOf(current)),
                ];
            }
        }

        return (this with { IsPaused = true }).Laid(begun, ahead, seconds);
    }

    public Schedule Resumed(double seconds) => (this with { IsPaused = false }).Laid(Split(seconds), seconds);

    /// <summary>Ends the self-paced page that is showing.</summary>
    /// <param name="byScreen">The screen has laid out what follows in the same way, under the ids that it knows.</param>
    public Schedule Continued(double seconds, bool byScreen)
    {
        var (begun, ahead) = Split(seconds);
        begun[^1] = begun[^1].EndingAt(seconds);
        return Laid(begun, ahead, seconds, keepIds: byScreen);
    }

    /// <summary>Ends the task in progress, keeping its rest; or else drops the trial whose task comes next.</summary>
    public (Schedule Schedule, int Trial) Skipped(double seconds)
    {
        var (begun, ahead) = Split(seconds);
        var task =
            At(seconds) is { IsTask: true } running && running.OnsetSeconds < seconds
                ? running
                : ahead.Find(period => period.IsTask) ?? throw new InputException("There is no trial left to skip.");
        if (begun is [.., var current] && current.IsInTrialOf(task))
        {
            begun[^1] = current.EndingAt(seconds);
        }

        ahead.RemoveAll(period => task.OnsetSeconds >= seconds && period.IsInTrialOf(task));
        return (Laid(begun, ahead, seconds), task.Period.Trial!.Value);
    }

    /// <summary>Runs the latest trial whose task has begun once more, as soon as the trial in progress is over.</summary>
    public (Schedule Schedule, int Trial) Repeated(double seconds)
    {
        var (begun, ahead) = Split(seconds);
        var task = begun.FindLast(period => period.IsTask)
            ?? throw new InputException("No trial has begun yet, so there is none to repeat.");
        var attempt =
            1 + Periods.Where(period => period.Period.Trial == task.Period.Trial).Max(period => period.Attempt);
        ahead.InsertRange(ahead.TakeWhile(period => period.IsInTrialOf(begun[^1])).Count(), TrialAgain(task, attempt));
        return (Laid(begun, ahead, seconds), task.Period.Trial!.Value);
    }

    private int CountBefore(double seconds)
    {
        var low = 0;
        var high = Periods.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Periods[middle].OnsetSeconds < seconds ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private (List<ScheduledPeriod> Begun, List<ScheduledPeriod> Ahead) Split(double seconds) =>
        ([.. Periods.Take(CountBefore(seconds))], [.. Periods.Skip(CountBefore(seconds))]);

    private IEnumerable<ScheduledPeriod> TrialAgain(ScheduledPeriod part, int attempt) =>
        Timeline
            .Periods.Where(period => period.Trial == part.Period.Trial)
            .Select(period => ScheduledPeriod.Unplaced(period, attempt));

    private Schedule Laid((List<ScheduledPeriod> Begun, List<ScheduledPeriod> Ahead) parts, double seconds) =>
        Laid(parts.Begun, parts.Ahead, seconds);

    private Schedule Laid(
        List<ScheduledPeriod> begun,
        IEnumerable<ScheduledPeriod> ahead,
        double seconds,
        bool keepIds = false
    )
    {
        var onset = IsPaused
            ? double.PositiveInfinity
            : Math.Max(seconds, begun is [.., var last] ? last.EndSeconds : 0);
        foreach (var period in ahead)
        {
            var isUnmoved = keepIds || (period.OnsetSeconds == onset && double.IsFinite(onset));
            begun.Add(period with { Id = isUnmoved ? period.Id : Guid.NewGuid(), OnsetSeconds = onset });
            onset = begun[^1].EndSeconds;
        }

        return this with
        {
            Periods = begun,
        };
    }
}
