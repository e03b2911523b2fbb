using Microsoft.EntityFrameworkCore;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Studies;

/// <summary>A study's results, for its members.</summary>
internal sealed class StudyResultsService(LabFolder folder, SessionStore store)
{
    public async Task<StudyResults> GetAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.StudiesOf(caller).AsNoTracking().RequireAsync(candidate => candidate.Id == studyId, "study");
        var sessions = await store.ListAsync(all => all.Sessions.Where(session => session.StudyId == studyId && session.SubjectId != null));
        return new StudyResults(
            study,
            await catalog.Subjects.AsNoTracking().Where(subject => subject.StudyId == studyId).OrderBy(subject => subject.Code).ToListAsync(),
            [.. sessions.OrderBy(session => session.StartedUtc)],
            await catalog.Decoders.AsNoTracking().Where(saved => saved.StudyId == studyId).Include(saved => saved.TrainedOn).ToListAsync());
    }

    /// <summary>Reads every session, so it belongs in the background. One that cannot be averaged is listed with the reason.</summary>
    public GroupResponses Average(StudyResults study, string protocol, Action<double> progress, CancellationToken cancellation)
    {
        var (usable, averaged, unreadable) = (study.Usable(protocol), new List<SessionResponses>(), new List<(NumberedSession, string)>());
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
