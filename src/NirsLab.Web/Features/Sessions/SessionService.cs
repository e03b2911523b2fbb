using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;
using NirsLab.Web.Features.Feedback;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Features.Sessions;

internal sealed class SessionService(LabFolder folder, SessionStore store)
{
    private const int MostOfferedForReplay = 30;

    public Task<List<Session>> ListAsync(Caller caller, SessionFilter? filter = null, int limit = int.MaxValue) =>
        store.ListAsync(catalog => (filter ?? new()).Apply(catalog.SessionsOf(caller)), limit);

    public async Task<SessionFacets> FacetsAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return new SessionFacets(
            await catalog
                .SubjectsOf(caller)
                .AsNoTracking()
                .Include(subject => subject.Study)
                .OrderBy(subject => subject.Code)
                .ToListAsync(),
            await catalog
                .SessionsOf(caller)
                .Where(session => session.ProtocolName != null)
                .Select(session => session.ProtocolName!)
                .Distinct()
                .OrderBy(name => name)
                .ToListAsync(),
            await catalog
                .SessionsOf(caller)
                .Select(session => session.OperatorName)
                .Distinct()
                .OrderBy(name => name)
                .ToListAsync()
        );
    }

    public async Task<Session> GetAsync(Caller caller, string id) =>
        (
            await store.ListAsync(catalog => catalog.SessionsOf(caller).Where(session => session.Id == id))
        ).SingleOrDefault() ?? throw new NotFoundException("session");

    /// <summary>The newest finished sessions that are no replays themselves, and one more that was asked for by its id.</summary>
    public async Task<List<Session>> ReplayableAsync(Caller caller, string? alsoId)
    {
        IQueryable<Session> Finished(CatalogContext catalog) =>
            catalog
                .SessionsOf(caller)
                .Where(session =>
                    session.State != SessionState.Running && session.Seconds > 0 && session.StudyId != null
                );
        var asked = await store.ListAsync(catalog => Finished(catalog).Where(session => session.Id == alsoId));
        return
        [
            .. asked.UnionBy(
                await store.ListAsync(
                    catalog => Finished(catalog).Where(session => session.ReplayOfId == null),
                    MostOfferedForReplay
                ),
                session => session.Id
            ),
        ];
    }

    /// <summary>With the labels of its markers. An imported session has no stored quality, so its masks are judged now.</summary>
    public async Task<(DetectorComparison Comparison, List<string> Labels)> CompareDetectorsAsync(
        Caller caller,
        string id,
        DetectorSettings settings,
        CancellationToken cancellation
    )
    {
        var session = await GetAsync(caller, id);
        return await Background.RunAsync(
            () =>
            {
                using var reader = store.Open(session);
                var recording = reader.Layer.Blanked(reader.ReadRecording());
                var comparison = DetectorComparison.Of(
                    recording,
                    settings,
                    reader.Trials(),
                    reader.Header.RanLive() ? reader.Masks() : null,
                    cancellation
                );
                return (comparison, recording.Markers.Select(marker => marker.Label).Distinct().ToList());
            },
            cancellation
        );
    }

    public async Task<byte[]> ExportFeedbackAsync(Caller caller, string id)
    {
        var session = await GetAsync(caller, id);
        using var reader = store.Open(session);
        var table = SessionFeedback.Of(session, reader)?.ToCsv()
            ?? throw new InputException("This session gave no feedback.");
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"Feedback of {SessionWording.Name(session)}"
        );
        return table;
    }

    /// <summary>Returns the path of the file, which is named for download.</summary>
    public async Task<string> ExportAsync(Caller caller, string id, Scratch scratch, string extension)
    {
        var session = await GetAsync(caller, id);
        var path = scratch.PathOf($"{session.Subject?.Code ?? "session"}_{session.Id}.{extension}");
        await Task.Run(() => SessionExport.Write(store, session, path));
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"{SessionWording.Name(session)}, as {extension}"
        );
        return path;
    }

    /// <summary>Corrects the subject or the remarks. What was recorded never changes, and a session never leaves its study.</summary>
    public async Task EditAsync(Caller caller, string id, int? subjectId, string remarks)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var session = await catalog
            .SessionsOf(caller)
            .Include(candidate => candidate.Subject)
            .RequireAsync(candidate => candidate.Id == id, "session");
        var name = SessionWording.Name(session);
        session.Remarks = TypedText.Optional(remarks, "remark", 2000);
        if (subjectId is not null && subjectId != session.SubjectId)
        {
            var subject = await catalog
                .SubjectsOf(caller)
                .RequireAsync(candidate => candidate.Id == subjectId, "subject");
            subject.RequireConsent();
            session.LapseApproval();
            catalog.Audit(caller, AuditAction.Changed, subject.StudyId, $"{name}: filed under {subject.Code}");
            (session.StudyId, session.SubjectId) =
                (session.StudyId ?? subject.StudyId) == subject.StudyId
                    ? (subject.StudyId, subject.Id)
                    : throw new InputException("A session stays in its study. Choose one of that study's subjects.");
        }

        if (catalog.Entry(session).Property(line => line.Remarks).IsModified)
        {
            catalog.Audit(caller, AuditAction.Changed, session.StudyId, $"{name}: remarks");
        }

        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }
}
