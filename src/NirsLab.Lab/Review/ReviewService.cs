using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Revisions;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Review;

/// <summary>
/// Opens sessions for review, and keeps their annotations: marks, corrections, comments and verdicts. Any member of the
/// study may add some.
/// </summary>
public sealed class ReviewService(
    LabFolder folder,
    SessionService sessions,
    SessionStore store,
    FaultLog faults,
    TimeProvider time
)
{
    /// <summary>Opens a session.</summary>
    /// <param name="earlier">An earlier review of the same session, whose analysis is kept if it still holds.</param>
    public async Task<SessionReview> OpenAsync(Caller caller, string id, SessionReview? earlier = null)
    {
        var session = await sessions.GetAsync(caller, id);
        return await Task.Run(() => SessionReview.Open(store, faults, session, earlier));
    }

    /// <summary>Lists a session's annotations, newest first, with those that were taken back.</summary>
    public async Task<List<Annotation>> HistoryAsync(Caller caller, string id)
    {
        await using var catalog = folder.OpenCatalog();
        return await Visible(catalog, caller)
            .AsNoTracking()
            .Where(note => note.SessionId == id)
            .OrderByDescending(note => note.Id)
            .ToListAsync();
    }

    /// <param name="seen">The session as the user saw it.</param>
    public async Task AnnotateAsync(Caller caller, string id, Annotation draft, SessionReview? seen = null)
    {
        // The transaction comes first, so that nobody can mark the session between its check and its approval.
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var review = await OpenAsync(caller, id);
        var note = AnnotationRules.Checked(draft, review);
        if (note.Kind == AnnotationKind.Approval && caller.Role == Role.Operator)
        {
            throw new InputException("A supervisor approves sessions. An operator can flag one.");
        }

        AnnotationRules.RequireCurrent(note, review, seen ?? review);
        note.Author = caller.Name;
        note.MadeUtc = time.GetUtcNow().UtcDateTime;

        catalog.Annotations.Add(note);
        var session = await catalog.Sessions.SingleAsync(row => row.Id == id);
        Revise(catalog, caller, session, note.Kind);
        var change = $"{SessionWording.Name(review.Session)}: {NounFor(note.Kind)} added";
        catalog.Audit(caller, AuditAction.Changed, session.StudyId, change);
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    /// <summary>Takes an annotation back. It stays on record, but no longer counts.</summary>
    public async Task RetractAsync(Caller caller, int annotationId)
    {
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var note = await Visible(catalog, caller)
            .Include(candidate => candidate.Session!.Subject)
            .RequireAsync(candidate => candidate.Id == annotationId, "note");
        if (!AnnotationRules.MayRetract(caller, note))
        {
            throw new InputException(
                "A verdict gives way only to a later one, and only its author takes a comment back."
            );
        }

        // Taking it back a second time must not revoke an approval that was given since.
        if (note.RetractedUtc is not null)
        {
            return;
        }

        note.RetractedBy = caller.Name;
        note.RetractedUtc = time.GetUtcNow().UtcDateTime;
        var session = note.Session!;
        Revise(catalog, caller, session, note.Kind);
        var change = $"{SessionWording.Name(session)}: {NounFor(note.Kind)} taken back";
        catalog.Audit(caller, AuditAction.Changed, session.StudyId, change);
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    /// <summary>Notes in the audit log that the caller has taken a session's report out of the lab.</summary>
    /// <param name="path">Where a verb wrote the report, or null for a download.</param>
    public Task AuditReportAsync(Caller caller, SessionReview review, string? path = null)
    {
        var report = $"Report of {SessionWording.Name(review.Session)}";
        var what = path is null ? report : $"{report}, to {Path.GetFullPath(path)}";
        return folder.AuditAsync(caller, AuditAction.Exported, review.Session.StudyId, what);
    }

    private static void Revise(CatalogContext catalog, Caller caller, Session session, AnnotationKind changed)
    {
        if (changed == AnnotationKind.Comment)
        {
            return;
        }

        catalog.RaiseRevision(caller, session);
        switch (changed)
        {
            case AnnotationKind.Approval:
                session.Review = ReviewState.Approved;
                break;
            case AnnotationKind.Flag:
                session.Review = ReviewState.Flagged;
                break;
            default:
                // Every other kind changes the data that were approved.
                session.RevokeApproval();
                break;
        }
    }

    private static string NounFor(AnnotationKind kind) =>
        kind switch
        {
            AnnotationKind.Comment => "comment",
            AnnotationKind.BadSpan => "bad span",
            AnnotationKind.BadChannel => "bad channel",
            AnnotationKind.CorrectedEvent => "correction of an event",
            AnnotationKind.RemovedEvent => "removal of an event",
            AnnotationKind.Approval => "approval",
            AnnotationKind.Flag => "flag",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static IQueryable<Annotation> Visible(CatalogContext catalog, Caller caller) =>
        from session in catalog.SessionsOf(caller)
        join note in catalog.Annotations on session.Id equals note.SessionId
        select note;
}
