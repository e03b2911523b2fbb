using NirsLab.Analysis.Events;
using NirsLab.Lab.Feedback;
using NirsLab.Protocols.Timelines;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Review;

/// <summary>
/// Rebuilds what the subject saw at any time, from the frozen protocol, its seed and the stored onsets. Pages between
/// trials are not stored, and show as rest.
/// </summary>
public sealed class SubjectView(SessionReview review)
{
    // A marker with no duration would otherwise never be on show.
    private const double MinMarkerSeconds = 1;

    private readonly IReadOnlyList<Period> _periods = PeriodsOf(review.Header);
    private readonly DisclosedFeedback? _feedback = review.Read(reader =>
        SessionFeedback.Of(review.Session, reader)?.Disclosed
    );

    /// <summary>The names of the feedback's bars or sites.</summary>
    public IReadOnlyList<string> Sites => _feedback?.Setup.SiteNames ?? [];

    /// <summary>
    /// Returns the feedback's levels that were on show, or null if there were none or they are concealed.
    /// </summary>
    public IReadOnlyList<double>? LevelsAt(double seconds) =>
        _feedback?.Samples.LastOrDefault(sample => sample.Seconds <= seconds)?.Shown;

    public Cue CueAt(double seconds)
    {
        var rest = new Cue(Symbol: review.Header.Protocol?.Fixation ?? CueSymbol.Cross);
        var latest = review.Events.OfType<CueEvent>().LastOrDefault(cue => cue.OnsetSeconds <= seconds);
        if (latest is null)
        {
            return review.Header.Protocol is null ? MarkerLabelAt(seconds) : rest;
        }

        var elapsedSeconds = seconds - latest.OnsetSeconds;
        var isInTask = elapsedSeconds < latest.DurationSeconds;
        if (isInTask && latest.NotShown)
        {
            return new Cue("(not shown)");
        }

        var kind = isInTask ? PeriodKind.Task : PeriodKind.Rest;
        var period = _periods.FirstOrDefault(candidate => candidate.Trial == latest.Trial && candidate.Kind == kind);
        var stimulus = period?.Stimuli.LastOrDefault(candidate => IsOnShow(candidate, elapsedSeconds));
        return stimulus?.Cue ?? period?.Cue ?? rest;
    }

    private static IReadOnlyList<Period> PeriodsOf(SessionHeader header) =>
        header.Protocol?.Expand(header.Seed, header.Participant).Periods ?? [];

    private static bool IsOnShow(Stimulus stimulus, double elapsedSeconds) =>
        stimulus.OffsetSeconds <= elapsedSeconds && elapsedSeconds < stimulus.OffsetSeconds + stimulus.ShowSeconds;

    private static bool IsOnShow(Marker marker, double seconds) =>
        marker.OnsetSeconds <= seconds
        && seconds < marker.OnsetSeconds + Math.Max(MinMarkerSeconds, marker.DurationSeconds);

    private Cue MarkerLabelAt(double seconds)
    {
        var marker = review.Tasks.LastOrDefault(candidate => IsOnShow(candidate, seconds));
        return new Cue(marker?.Label) { Feedback = _feedback?.Setup.Design.Display };
    }
}
