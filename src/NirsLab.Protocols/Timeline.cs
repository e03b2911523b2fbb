namespace NirsLab.Protocols;

public enum PeriodKind
{
    Rest,
    Task,
}

public sealed record Period(PeriodKind Kind, double DurationSeconds, Cue Cue)
{
    /// <summary>The trial's number, from 1.</summary>
    public int? Trial { get; init; }

    public string? Condition { get; init; }

    public SubjectTask? Task { get; init; }
}

/// <summary>What the subject sees, period after period.</summary>
public sealed record Timeline(IReadOnlyList<Period> Periods)
{
    private const double ShortestReadableSeconds = 1;

    public double DurationSeconds => Periods.Sum(period => period.DurationSeconds);

    public int TrialCount => Periods.Count(period => period.Kind == PeriodKind.Task);

    /// <summary>Shows a recording's own markers as cues. Where they overlap, the later one takes the screen.</summary>
    public static Timeline FromMarkers(IReadOnlyList<Marker> markers, double durationSeconds)
    {
        var shown = markers.Where(marker => marker.OnsetSeconds >= 0 && marker.OnsetSeconds < durationSeconds).ToList();
        var periods = new List<Period>();
        var now = 0.0;
        for (var index = 0; index < shown.Count; index++)
        {
            var marker = shown[index];
            RestUntil(marker.OnsetSeconds);
            var next = index + 1 < shown.Count ? shown[index + 1].OnsetSeconds : durationSeconds;
            var seconds = Math.Min(Math.Max(marker.DurationSeconds, ShortestReadableSeconds), next - marker.OnsetSeconds);
            periods.Add(new Period(PeriodKind.Task, seconds, new Cue(marker.Label)) { Trial = index + 1, Condition = marker.Label });
            now = marker.OnsetSeconds + seconds;
        }

        RestUntil(durationSeconds);
        return new Timeline(periods);

        void RestUntil(double seconds)
        {
            if (seconds > now)
            {
                periods.Add(new Period(PeriodKind.Rest, seconds - now, Cue.Fixation));
            }
        }
    }

    /// <summary>The task periods as planned, when nothing is paused.</summary>
    public IEnumerable<Marker> Trials()
    {
        var onset = 0.0;
        foreach (var period in Periods)
        {
            if (period is { Kind: PeriodKind.Task, Condition: { } condition })
            {
                yield return new Marker(onset, period.DurationSeconds, condition);
            }

            onset += period.DurationSeconds;
        }
    }
}
