using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>Lists what the subject sees, period after period.</summary>
public sealed record Timeline(IReadOnlyList<Period> Periods)
{
    private const double MinReadableSeconds = 1;

    /// <summary>The duration leaves out the time that the subject spends on self-paced pages.</summary>
    public double DurationSeconds => Periods.Sum(period => period.DurationSeconds);

    public int TrialCount => Periods.Count(period => period.Kind == PeriodKind.Task);

    public bool NeedsAnswers => Periods.Any(period => period.IsSelfPaced || period.Stimuli.Count > 0);

    public bool HasSound =>
        Periods.Any(period =>
            period.EdgeTone is not null
            || period.Cue.Sound is not null
            || period.Cue.Tone is not null
            || period.Stimuli.Any(stimulus => stimulus.Points is not null)
        );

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
            var seconds = Math.Min(Math.Max(marker.DurationSeconds, MinReadableSeconds), next - marker.OnsetSeconds);
            periods.Add(
                new Period(PeriodKind.Task, seconds, new Cue(marker.Label))
                {
                    Trial = index + 1,
                    Condition = marker.Label,
                }
            );
            now = marker.OnsetSeconds + seconds;
        }

        RestUntil(durationSeconds);
        return new Timeline(periods);

        void RestUntil(double seconds)
        {
            if (seconds > now)
            {
                periods.Add(new Period(PeriodKind.Rest, seconds - now, new Cue(Symbol: CueSymbol.Cross)));
            }
        }
    }

    /// <summary>Returns the timeline with a feedback display added to the cues that it goes with.</summary>
    public Timeline With(FeedbackDesign? feedback)
    {
        if (feedback is null)
        {
            return this;
        }

        Period WithDisplay(Period period) => period with { Cue = period.Cue with { Feedback = feedback.Display } };

        return new Timeline([.. Periods.Select(period => feedback.IsOnIn(period) ? WithDisplay(period) : period)]);
    }

    /// <summary>Returns each period with its onset, when nothing is paused and self-paced pages take no time.</summary>
    public IEnumerable<(double OnsetSeconds, Period Period)> Planned()
    {
        var onset = 0.0;
        foreach (var period in Periods)
        {
            yield return (onset, period);
            onset += period.DurationSeconds;
        }
    }

    /// <summary>Returns the task periods as markers, at their planned times.</summary>
    public IEnumerable<Marker> Trials() =>
        Planned()
            .Where(planned => planned.Period.Kind == PeriodKind.Task)
            .Select(planned => new Marker(
                planned.OnsetSeconds,
                planned.Period.DurationSeconds,
                planned.Period.Condition!
            ));
}
