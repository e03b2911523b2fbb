using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>Opens sessions for review, and keeps the layer of marks, corrections, comments and verdicts. Any member may add to it.</summary>
internal sealed class ReviewService(LabFolder folder, SessionService sessions, SessionStore store, TimeProvider time)
{
    public async Task<SessionReview> OpenAsync(Caller caller, string id, SessionReview? earlier = null)
    {
        var session = await sessions.GetAsync(caller, id);
        return await Task.Run(() => new SessionReview(store, session, earlier));
    }

    /// <summary>Also those that were taken back, newest first.</summary>
    public async Task<List<Annotation>> HistoryAsync(Caller caller, string id)
    {
        await using var catalog = folder.OpenCatalog();
        return await Visible(catalog, caller)
            .AsNoTracking()
            .Where(note => note.SessionId == id)
            .OrderByDescending(note => note.Id)
            .ToListAsync();
    }

    public async Task AnnotateAsync(Caller caller, string id, Annotation draft)
    {
        var review = await OpenAsync(caller, id);
        var isVerdict = draft.Kind is AnnotationKind.Approval or AnnotationKind.Flag;
        Check(draft, review, isVerdict);
        await using var catalog = folder.OpenCatalog();
        catalog.Annotations.Add(
            new Annotation
            {
                SessionId = id,
                Kind = draft.Kind,
                OnsetSeconds = draft.OnsetSeconds,
                DurationSeconds = draft.DurationSeconds,
                EventId = draft.EventId,
                Label =
                    draft.Kind == AnnotationKind.CorrectedEvent
                        ? TypedText.Required(draft.Label, "label", Acquisition.Run.LabelLimit)
                        : draft.Label,
                Text = draft.Kind is AnnotationKind.Comment or AnnotationKind.Flag
                    ? TypedText.Required(draft.Text, isVerdict ? "reason for the flag" : "comment", 2000)
                    : TypedText.Optional(draft.Text, "reason", 2000),
                Author = caller.Name,
                MadeUtc = time.GetUtcNow().UtcDateTime,
            }
        );
        var session = await catalog.Sessions.SingleAsync(line => line.Id == id);
        LapseUnlessComment(session, draft.Kind);
        session.Review = draft.Kind switch
        {
            AnnotationKind.Approval => caller.Role == Role.Operator
                ? throw new InputException("A supervisor approves sessions. An operator can flag one.")
                : ReviewState.Approved,
            AnnotationKind.Flag => ReviewState.Flagged,
            _ => session.Review,
        };
        catalog.Audit(
            caller,
            AuditAction.Changed,
            session.StudyId,
            $"{SessionWording.Name(review.Session)}: {WordsFor(draft.Kind)} added"
        );
        await catalog.SaveChangesAsync();
    }

    public async Task RetractAsync(Caller caller, int annotationId)
    {
        await using var catalog = folder.OpenCatalog();
        var note = await Visible(catalog, caller)
            .Include(candidate => candidate.Session!.Subject)
            .RequireAsync(candidate => candidate.Id == annotationId, "note");
        if (
            note.Kind is AnnotationKind.Approval or AnnotationKind.Flag
            || (note.Kind == AnnotationKind.Comment && note.Author != caller.Name)
        )
        {
            throw new InputException(
                "A verdict gives way only to a later one, and only its author takes a comment back."
            );
        }

        (note.RetractedBy, note.RetractedUtc) = (
            note.RetractedBy ?? caller.Name,
            note.RetractedUtc ?? time.GetUtcNow().UtcDateTime
        );
        LapseUnlessComment(note.Session!, note.Kind);
        catalog.Audit(
            caller,
            AuditAction.Changed,
            note.Session!.StudyId,
            $"{SessionWording.Name(note.Session)}: {WordsFor(note.Kind)} taken back"
        );
        await catalog.SaveChangesAsync();
    }

    private static void LapseUnlessComment(Session session, AnnotationKind kind)
    {
        if (kind != AnnotationKind.Comment)
        {
            session.LapseApproval();
        }
    }

    private static string WordsFor(AnnotationKind kind) =>
        kind switch
        {
            AnnotationKind.CorrectedEvent => "correction of an event",
            AnnotationKind.RemovedEvent => "removal of an event",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString()).Replace('-', ' '),
        };

    private static IQueryable<Annotation> Visible(CatalogContext catalog, Caller caller) =>
        catalog
            .SessionsOf(caller)
            .Join(catalog.Annotations, session => session.Id, note => note.SessionId, (_, note) => note);

    private static void Check(Annotation draft, SessionReview review, bool isVerdict)
    {
        var problem = draft switch
        {
            _ when isVerdict && review.Session.State == SessionState.Running => "This session is still running.",
            { Kind: AnnotationKind.BadSpan or AnnotationKind.CorrectedEvent, OnsetSeconds: null } =>
                "Give the time at which it starts.",
            { OnsetSeconds: { } onset }
                when !(onset >= Math.Min(0, review.FirstSeconds) - 1 && onset <= review.EndSeconds) =>
                $"{onset} s lies outside this session, which ends at {review.EndSeconds:0.0} s.",
            _ when !(draft.DurationSeconds is >= 0 and < 1e6)
                    || draft is { Kind: AnnotationKind.BadSpan, DurationSeconds: 0 } => "It must end after it starts.",
            { Kind: AnnotationKind.BadChannel }
                when !review.Header.Streams.SelectMany(Site.In).Any(site => site.Name == draft.Label) =>
                $"There is no channel {draft.Label}.",
            _ when (draft.Kind is AnnotationKind.CorrectedEvent or AnnotationKind.RemovedEvent)
                    != review.Events.Any(entry => entry.Id == draft.EventId && entry.AsMarker() is not null) =>
                "This event is no longer there.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
