using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Timelines;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Feedback;

namespace NirsLab.Web.Features.Review;

/// <summary>What the subject saw at any moment, rebuilt from the frozen protocol, its seed and the stored onsets. Pages between trials are not stored, and show as rest.</summary>
internal sealed class SubjectView(SessionReview review)
{
    private readonly IReadOnlyList<Period> _periods = review
        .Header.Protocol?.Expand(review.Header.Seed, review.Header.Participant)
        .Periods ?? [];
    private readonly (FeedbackUse Use, IReadOnlyList<FeedbackSample> Samples)? _feedback = review.Read(reader =>
        SessionFeedback.Of(review.Session, reader)?.Open
    );

    public IReadOnlyList<string> Sites => _feedback?.Use.SiteNames ?? [];

    public IReadOnlyList<double>? LevelsAt(double seconds) =>
        _feedback?.Samples.LastOrDefault(sample => sample.Seconds <= seconds)?.Shown;

    public Cue CueAt(double seconds)
    {
        var rest = new Cue(Symbol: review.Header.Protocol?.Fixation ?? CueSymbol.Cross);
        if (review.Events.OfType<CueEvent>().LastOrDefault(cue => cue.OnsetSeconds <= seconds) is not { } latest)
        {
            return review.Header.Protocol is not null
                ? rest
                : new Cue(
                    review
                        .Tasks.LastOrDefault(marker =>
                            marker.OnsetSeconds <= seconds
                            && seconds < marker.OnsetSeconds + Math.Max(1, marker.DurationSeconds)
                        )
                        ?.Label
                )
                {
                    Feedback = _feedback?.Use.Design.Display,
                };
        }

        var elapsed = seconds - latest.OnsetSeconds;
        var period = _periods.FirstOrDefault(candidate =>
            candidate.Trial == latest.Trial
            && candidate.Kind == (elapsed < latest.DurationSeconds ? PeriodKind.Task : PeriodKind.Rest)
        );
        return latest.NotShown && elapsed < latest.DurationSeconds
            ? new Cue("(not shown)")
            : period
                ?.Stimuli.LastOrDefault(stimulus =>
                    stimulus.OffsetSeconds <= elapsed && elapsed < stimulus.OffsetSeconds + stimulus.ShowSeconds
                )
                ?.Cue
                ?? period?.Cue
                ?? rest;
    }
}
