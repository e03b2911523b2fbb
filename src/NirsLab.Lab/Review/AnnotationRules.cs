using NirsLab.Acquisition;
using NirsLab.Lab.Revisions;
using NirsLab.Signal;

namespace NirsLab.Lab.Review;

/// <summary>The rules that a reviewer's annotation must meet before it is stored.</summary>
public static class AnnotationRules
{
    private const int MaxTextLength = 2000;
    private const double MaxDurationSeconds = 1e6;

    // A span that was dragged out on a chart may begin slightly before the first sample.
    private const double EarlyStartSeconds = 1;

    /// <summary>Returns whether annotations of this kind approve or flag a whole session.</summary>
    public static bool IsVerdict(AnnotationKind kind) => kind is AnnotationKind.Approval or AnnotationKind.Flag;

    /// <summary>Returns whether the caller may take an annotation back.</summary>
    public static bool MayRetract(Caller caller, Annotation note)
    {
        var isAnothersComment = note.Kind == AnnotationKind.Comment && note.Author != caller.Name;
        return !IsVerdict(note.Kind) && !isAnothersComment;
    }

    /// <summary>Returns the annotation as it is to be stored, or refuses it with the reason.</summary>
    public static Annotation Checked(Annotation draft, SessionReview review)
    {
        if (IsVerdict(draft.Kind) && review.Session.State == SessionState.Running)
        {
            throw new InputException("This session is still running.");
        }

        CheckTimes(draft, review);
        CheckTarget(draft, review);
        return new Annotation
        {
            SessionId = review.Session.Id,
            Kind = draft.Kind,
            OnsetSeconds = draft.OnsetSeconds,
            DurationSeconds = draft.DurationSeconds,
            EventId = draft.EventId,
            Label = CheckedLabel(draft),
            Text = CheckedText(draft),
        };
    }

    /// <summary>Refuses an approval or an amendment that rests on what is no longer so.</summary>
    internal static void RequireCurrent(Annotation note, SessionReview now, SessionReview seen)
    {
        if (note.Kind == AnnotationKind.Approval)
        {
            RequireApprovable(now, seen);
        }

        if (
            note.EventId is { } eventId
            && LastAmendment(now, eventId) is { } amendment
            && amendment.Id != LastAmendment(seen, eventId)?.Id
        )
        {
            throw new StaleException(
                "This event",
                amendment.Author,
                [$"it is now “{amendment.Label}” at {amendment.OnsetSeconds:0.000} s"],
                "Nothing was saved. Save again to replace that correction with yours."
            );
        }
    }

    private static void RequireApprovable(SessionReview now, SessionReview seen)
    {
        var session = now.Session;
        if (session.Revision != seen.Session.Revision || session.State != seen.Session.State)
        {
            throw new StaleException(
                "This session",
                session.RevisedBy,
                now.ChangesSince(seen),
                "Your approval was not stored. The page now shows the changes: look at them, then approve again."
            );
        }

        if (session.Review == ReviewState.Approved)
        {
            throw new InputException("This session is approved already. To say more, add a comment.");
        }
    }

    private static Annotation? LastAmendment(SessionReview review, Guid eventId) =>
        review.Layer.Annotations.LastOrDefault(note => note.EventId == eventId);

    private static void CheckTimes(Annotation draft, SessionReview review)
    {
        var needsOnset = draft.Kind is AnnotationKind.BadSpan or AnnotationKind.CorrectedEvent;
        if (needsOnset && draft.OnsetSeconds is null)
        {
            throw new InputException("Give the time at which it starts.");
        }

        var earliestSeconds = Math.Min(0, review.FirstSeconds) - EarlyStartSeconds;
        if (draft.OnsetSeconds is { } onset && !(onset >= earliestSeconds && onset <= review.EndSeconds))
        {
            throw new InputException($"{onset} s lies outside this session, which ends at {review.EndSeconds:0.0} s.");
        }

        var isEmptySpan = draft.Kind == AnnotationKind.BadSpan && draft.DurationSeconds == 0;
        if (isEmptySpan || draft.DurationSeconds is not (>= 0 and < MaxDurationSeconds))
        {
            throw new InputException("It must end after it starts.");
        }
    }

    private static void CheckTarget(Annotation draft, SessionReview review)
    {
        var sites = review.Header.Streams.SelectMany(Site.In);
        if (draft.Kind == AnnotationKind.BadChannel && !sites.Any(site => site.Name == draft.Label))
        {
            throw new InputException($"There is no channel {draft.Label}.");
        }

        var amendsEvent = draft.Kind is AnnotationKind.CorrectedEvent or AnnotationKind.RemovedEvent;
        var namesEvent = review.Events.Any(entry => entry.Id == draft.EventId && entry.AsMarker() is not null);

        // An amendment must name an event that exists, and no other kind of annotation may name one.
        if (amendsEvent != namesEvent)
        {
            throw new InputException("This event is no longer there.");
        }
    }

    private static string? CheckedLabel(Annotation draft) =>
        draft.Kind == AnnotationKind.CorrectedEvent
            ? TypedText.Required(draft.Label, "label", LiveSession.MaxLabelLength)
            : draft.Label;

    private static string CheckedText(Annotation draft) =>
        draft.Kind switch
        {
            AnnotationKind.Comment => TypedText.Required(draft.Text, "comment", MaxTextLength),
            AnnotationKind.Flag => TypedText.Required(draft.Text, "reason for the flag", MaxTextLength),
            _ => TypedText.Optional(draft.Text, "reason", MaxTextLength),
        };
}
