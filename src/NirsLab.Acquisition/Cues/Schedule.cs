using NirsLab.Protocols;

namespace NirsLab.Acquisition.Cues;

public sealed record ScheduledPeriod(Guid Id, double OnsetSeconds, Period Period)
{
    public double EndSeconds => OnsetSeconds + Period.DurationSeconds;

    internal bool CutShort { get; init; }
}

/// <summary>A timeline laid on the session clock: what has been and will be shown when, and what waits behind a pause.</summary>
/// <param name="Held">Null unless paused.</param>
internal sealed record Schedule(IReadOnlyList<ScheduledPeriod> Placed, IReadOnlyList<Period>? Held)
{
    public double EndSeconds => Held is null && Placed.Count > 0 ? Placed[^1].EndSeconds : double.PositiveInfinity;

    public static Schedule Of(Timeline timeline) => new Schedule([], timeline.Periods).Resumed(0);

    public ScheduledPeriod? At(double seconds)
    {
        var (low, high) = (0, Placed.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Placed[middle].EndSeconds <= seconds ? (middle + 1, high) : (low, middle);
        }

        return low < Placed.Count && Placed[low].OnsetSeconds <= seconds ? Placed[low] : null;
    }

    /// <summary>A task in progress ends here, since half a trial cannot be continued later. A rest keeps its remainder.</summary>
    public Schedule Paused(double seconds)
    {
        var placed = Placed.Where(period => period.OnsetSeconds < seconds).ToList();
        var held = Placed.Skip(placed.Count).Select(period => period.Period).ToList();
        if (placed is [.., var current] && current.EndSeconds > seconds)
        {
            placed[^1] = current with { Period = current.Period with { DurationSeconds = seconds - current.OnsetSeconds }, CutShort = true };
            if (current.Period.Kind != PeriodKind.Task)
            {
                held.Insert(0, current.Period with { DurationSeconds = current.EndSeconds - seconds });
            }
        }

        return new Schedule(placed, [.. held, .. Held ?? []]);
    }

    public Schedule Resumed(double seconds)
    {
        var placed = Placed.ToList();
        foreach (var period in Held ?? [])
        {
            placed.Add(new ScheduledPeriod(Guid.NewGuid(), seconds, period));
            seconds = placed[^1].EndSeconds;
        }

        return new Schedule(placed, null);
    }
}
