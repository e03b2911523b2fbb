using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Studies;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Studies;

/// <summary>Gives a study's members its group results.</summary>
public sealed class StudyResultsService(LabFolder folder, SessionStore store, FaultLog faults)
{
    public async Task<StudyResults> GetAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.RequireStudyAsync(caller, studyId);
        var sessions = await store.ListAsync(context =>
            context.Sessions.Where(session => session.StudyId == studyId && session.SubjectId != null)
        );
        var subjects = await catalog
            .SubjectsOf(caller)
            .AsNoTracking()
            .Where(subject => subject.StudyId == studyId)
            .OrderBy(subject => subject.Code)
            .ToListAsync();
        var decoders = await catalog
            .Decoders.AsNoTracking()
            .Where(saved => saved.StudyId == studyId)
            .Include(saved => saved.TrainedOn)
            .ToListAsync();
        var shamBySession = study.IsBlinded ? [] : await Task.Run(() => ReadArms(sessions));
        var oldestFirst = sessions.OrderBy(session => session.StartedUtc).ToList();
        return new StudyResults(study, subjects, oldestFirst, decoders) { ShamBySession = shamBySession };
    }

    /// <summary>Returns one protocol's results as a CSV file.</summary>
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
        var codes = string.Join(", ", study.Usable(protocol).Select(usable => usable.Subject).Distinct());
        await folder.AuditAsync(caller, AuditAction.Exported, study.Study.Id, $"Group results of {codes}");
        table.Position = 0;
        return table;
    }

    /// <summary>
    /// Averages every usable session of a protocol, and lists those that cannot be averaged with the reason. This reads
    /// all their samples, so call it from a job.
    /// </summary>
    public GroupResponses Average(
        StudyResults study,
        string protocol,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var usable = study.Usable(protocol);
        var averaged = new List<SessionResponses>();
        var leftOut = new List<LeftOutSession>();
        foreach (var (index, entry) in usable.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                using var reader = store.Open(entry.Session);
                averaged.Add(SessionResponses.Of(entry.Key, reader.ReadSessionData(), cancellation));
            }
            catch (Exception error) when (error is InputException or StageException or DiskException)
            {
                leftOut.Add(new LeftOutSession(entry.Key, faults.Report("Averaging a session", error)));
            }

            progress((index + 1.0) / usable.Count);
        }

        return GroupResponses.Pool(averaged, leftOut);
    }

    // The arm is read from each session, and not from its subject, since a session can be filed under someone else.
    private Dictionary<string, bool> ReadArms(IEnumerable<Session> sessions)
    {
        var shamBySession = new Dictionary<string, bool>();
        foreach (var session in sessions.Where(session => session.HasFeedback))
        {
            if (store.TryReadHeader(session)?.Feedback is { Design.Sham: not ShamKind.None } feedback)
            {
                shamBySession[session.Id] = feedback.IsSham;
            }
        }

        return shamBySession;
    }
}
