using System.Collections.Concurrent;
using NirsLab.Acquisition;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;

namespace NirsLab.Web.Features.Imports;

/// <summary>Turns files from elsewhere into sessions.</summary>
internal sealed class ImportService(LabFolder folder, SessionStore store)
{
    public const string SourcePrefix = "Import of ";

    private readonly ConcurrentDictionary<Guid, DroppedFiles> _drops = new();

    public DroppedFiles Begin(Caller caller)
    {
        caller.RequireOperator();
        var drop = new DroppedFiles(caller.Id, folder.CreateScratch());
        return _drops[drop.Id] = drop;
    }

    public DroppedFiles Find(Caller caller, Guid id)
    {
        if (_drops.GetValueOrDefault(id) is not { } drop || drop.OwnerId != caller.Id || !caller.CanOperate)
        {
            throw new NotFoundException("upload");
        }

        return drop;
    }

    public void End(DroppedFiles drop)
    {
        if (_drops.TryRemove(drop.Id, out _))
        {
            drop.Dispose();
        }
    }

    /// <summary>Returns the new session's id.</summary>
    public async Task<string> ImportAsync(
        Caller caller,
        int? subjectId,
        string fileName,
        Recording recording,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        caller.RequireOperator();
        if (recording.LacksDistances)
        {
            throw new InputException(
                "The file does not say where its optodes were. Choose a montage, or give the source–detector distance."
            );
        }

        await using var catalog = folder.OpenCatalog();
        if (subjectId is null)
        {
            throw new InputException("Choose the subject whose recording this is.");
        }

        var subject = await catalog.SubjectsOf(caller).RequireAsync(candidate => candidate.Id == subjectId, "subject");
        subject.RequireConsent();
        var session = new Session
        {
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            OperatorName = caller.Name,
            Source = SourcePrefix + fileName,
        };
        await store.ImportAsync(session, recording, AcquisitionService.SoftwareVersion, progress, cancellation);
        await folder.AuditAsync(
            caller,
            AuditAction.Created,
            subject.StudyId,
            $"Import as {Sessions.SessionWording.Name(session.Id, subject)}"
        );
        return session.Id;
    }
}
