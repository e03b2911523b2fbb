using Microsoft.EntityFrameworkCore;
using NirsLab.Formats;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Sessions;

/// <summary>Finds, exports and refiles the stored sessions that a caller may see.</summary>
public sealed class SessionService(LabFolder folder, SessionStore store)
{
    private const int MaxOfferedForReplay = 30;
    private const int MaxRemarksLength = 2000;

    private static readonly RevisionCheck<Session> Edit = new(
        "This session",
        ("its subject", session => session.SubjectId),
        ("its remarks", session => session.Remarks)
    );

    /// <summary>Lists sessions, newest first.</summary>
    public Task<List<Session>> ListAsync(Caller caller, SessionFilter? filter = null, int limit = int.MaxValue)
    {
        filter ??= new SessionFilter();
        return store.ListAsync(catalog => filter.Apply(catalog.SessionsOf(caller)), limit);
    }

    public async Task<SessionFacets> FacetsAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        var subjects = await catalog
            .SubjectsOf(caller)
            .AsNoTracking()
            .Include(subject => subject.Study)
            .OrderBy(subject => subject.Code)
            .ToListAsync();
        var sessions = catalog.SessionsOf(caller);
        var protocolNames = sessions
            .Where(session => session.ProtocolName != null)
            .Select(session => session.ProtocolName!);
        var protocols = await protocolNames.Distinct().Order().ToListAsync();
        var operators = await sessions.Select(session => session.OperatorName).Distinct().Order().ToListAsync();
        return new SessionFacets(subjects, protocols, operators);
    }

    /// <summary>Returns a session, or null if there is none of this id that the caller may see.</summary>
    public async Task<Session?> FindAsync(Caller caller, string id)
    {
        var matches = await store.ListAsync(catalog => catalog.SessionsOf(caller).Where(session => session.Id == id));
        return matches.SingleOrDefault();
    }

    public async Task<Session> GetAsync(Caller caller, string id) =>
        await FindAsync(caller, id) ?? throw new NotFoundException("session");

    /// <summary>Lists the newest finished sessions that are not themselves replays.</summary>
    /// <param name="alsoId">
    /// A session that comes first in the list, however old it is and even if it is a replay.
    /// </param>
    public async Task<List<Session>> ReplayableAsync(Caller caller, string? alsoId)
    {
        IQueryable<Session> Finished(CatalogContext catalog) =>
            catalog
                .SessionsOf(caller)
                .Where(session =>
                    session.State != SessionState.Running && session.Seconds > 0 && session.StudyId != null
                );

        var asked = await store.ListAsync(catalog => Finished(catalog).Where(session => session.Id == alsoId));
        var newest = await store.ListAsync(
            catalog => Finished(catalog).Where(session => session.ReplayOfId == null),
            MaxOfferedForReplay
        );
        return [.. asked.UnionBy(newest, session => session.Id)];
    }

    /// <summary>
    /// Writes a session's raw data to a scratch file that is named for download, and returns its path.
    /// </summary>
    public async Task<string> ExportAsync(Caller caller, string id, Scratch scratch, string extension)
    {
        var session = await GetAsync(caller, id);
        var code = session.Subject?.Code ?? "session";
        var path = scratch.PathOf($"{code}_{session.Id}.{extension}");
        await WriteAsync(caller, session, path, destination: $"as {extension}");
        return path;
    }

    /// <summary>Writes a session's raw data to a file, and returns notices of what its format could not hold.</summary>
    public Task<IReadOnlyList<string>> ExportAsync(CommandLineCaller caller, Session session, string path) =>
        WriteAsync(caller, session, path, destination: $"to {Path.GetFullPath(path)}");

    /// <summary>Corrects a session's subject or remarks. What was recorded never changes.</summary>
    /// <param name="seen">The session as the user saw it.</param>
    public async Task EditAsync(Caller caller, string id, int? subjectId, string remarks, Session? seen = null)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var session = await catalog
            .SessionsOf(caller)
            .Include(candidate => candidate.Subject)
            .RequireAsync(candidate => candidate.Id == id, "session");
        Edit.Revise(catalog, caller, session, seen);
        var name = SessionWording.Name(session);
        var newRemarks = TypedText.Optional(remarks, "remark", MaxRemarksLength);
        if (subjectId is not null && subjectId != session.SubjectId)
        {
            var subject = await catalog.RequireSubjectAsync(caller, subjectId.Value);
            Refile(session, subject);
            catalog.Audit(caller, AuditAction.Changed, subject.StudyId, $"{name}: filed under {subject.Code}");
        }

        if (newRemarks != session.Remarks)
        {
            session.Remarks = newRemarks;
            catalog.Audit(caller, AuditAction.Changed, session.StudyId, $"{name}: remarks");
        }

        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    private static void Refile(Session session, Subject subject)
    {
        subject.RequireConsent();
        if (session.StudyId is not null && session.StudyId != subject.StudyId)
        {
            throw new InputException("A session stays in its study. Choose one of that study's subjects.");
        }

        session.StudyId = subject.StudyId;
        session.SubjectId = subject.Id;
        session.RevokeApproval();
    }

    private async Task<IReadOnlyList<string>> WriteAsync(
        Caller caller,
        Session session,
        string path,
        string destination
    )
    {
        var notices = await Task.Run(() => RecordingFiles.Write(SessionExport.RecordingOf(store, session), path));
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"{SessionWording.Name(session)}, {destination}"
        );
        return notices;
    }
}
