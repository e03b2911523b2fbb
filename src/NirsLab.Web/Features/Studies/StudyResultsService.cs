using Microsoft.EntityFrameworkCore;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;

namespace NirsLab.Web.Features.Studies;

/// <summary>A study's results, for its members.</summary>
internal sealed class StudyResultsService(LabFolder folder, SessionStore store)
{
    public async Task<StudyResults> GetAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog
            .StudiesOf(caller)
            .AsNoTracking()
            .RequireAsync(candidate => candidate.Id == studyId, "study");
        var sessions = await store.ListAsync(all =>
            all.Sessions.Where(session => session.StudyId == studyId && session.SubjectId != null)
        );
        return new StudyResults(
            study,
            await catalog
                .SubjectsOf(caller)
                .AsNoTracking()
                .Where(subject => subject.StudyId == studyId)
                .OrderBy(subject => subject.Code)
                .ToListAsync(),
            [.. sessions.OrderBy(session => session.StartedUtc)],
            await catalog
                .Decoders.AsNoTracking()
                .Where(saved => saved.StudyId == studyId)
                .Include(saved => saved.TrainedOn)
                .ToListAsync()
        )
        {
            ShamByCode = await catalog
                .Allocations.Where(arm => arm.Subject!.StudyId == studyId && !arm.Subject.Study!.IsBlinded)
                .Include(arm => arm.Subject)
                .ToDictionaryAsync(arm => arm.Subject!.Code, arm => arm.IsSham),
        };
    }

    public async Task<MemoryStream> ExportAsync(
        Caller caller,
        StudyResults study,
        string protocol,
        GroupResponses responses,
        CancellationToken cancellation
    )
    {
        var table = new MemoryStream();
        await Task.Run(() => StudyTable.Write(table, study, protocol, responses), cancellation);
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            study.Study.Id,
            $"Group results of {string.Join(", ", study.Usable(protocol).Select(own => own.Session.Subject!.Code).Distinct())}"
        );
        table.Position = 0;
        return table;
    }

    /// <summary>Reads every session, so it belongs in the background. One that cannot be averaged is listed with the reason.</summary>
    public GroupResponses Average(
        StudyResults study,
        string protocol,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var usable = study.Usable(protocol);
        var averaged = new List<SessionResponses>();
        var unreadable = new List<(NumberedSession, string)>();
        foreach (var (index, source) in usable.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                using var reader = store.Open(source.Session);
                averaged.Add(SessionResponses.Of(source, reader, cancellation));
            }
            catch (Exception error) when (error is InputException or StageException)
            {
                unreadable.Add((source, error.Message));
            }

            progress((index + 1.0) / usable.Count);
        }

        return new GroupResponses(averaged, unreadable);
    }
}
