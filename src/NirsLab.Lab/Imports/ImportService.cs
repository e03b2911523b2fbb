using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using NirsLab.Acquisition;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Imports;

/// <summary>Turns files from elsewhere into sessions.</summary>
public sealed partial class ImportService(LabFolder folder, SessionStore store, ILogger<ImportService> logger)
{
    /// <summary>The words before the file's name in an imported session's <see cref="Session.Source"/>.</summary>
    public const string SourcePrefix = "Import of ";

    private readonly ConcurrentDictionary<Guid, DroppedFiles> _drops = new();

    /// <summary>Makes a place for the files that the caller is about to upload. <see cref="End"/> deletes it.</summary>
    public DroppedFiles Begin(Caller caller)
    {
        caller.RequireOperator();
        var drop = new DroppedFiles(caller.Id, folder.CreateScratch());
        _drops[drop.Id] = drop;
        return drop;
    }

    public DroppedFiles Find(Caller caller, Guid id)
    {
        if (!_drops.TryGetValue(id, out var drop) || drop.OwnerId != caller.Id || !caller.CanOperate)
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

    /// <summary>Stores a recording as a session of a subject, and returns the session's id.</summary>
    /// <param name="progress">Is told the share that has been stored.</param>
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

        if (subjectId is null)
        {
            throw new InputException("Choose the subject whose recording this is.");
        }

        await using var catalog = folder.OpenCatalog();
        var subject = await catalog.RequireSubjectAsync(caller, subjectId.Value);
        subject.RequireConsent();

        var session = new Session
        {
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            OperatorName = caller.Name,
            Source = SourcePrefix + fileName,
        };
        var quality = await Task.Run(() => ChannelRejection.Assess(recording), cancellation);
        var import = new SessionImport(store, recording, quality, progress);
        await import.StoreAsync(session, AcquisitionService.SoftwareVersion, cancellation);

        foreach (var drop in _drops.Values.Where(drop => drop.OwnerId == caller.Id))
        {
            drop.NoteImport(fileName, session.Id);
        }

        LogImport(session.Id);
        await folder.AuditAsync(
            caller,
            AuditAction.Created,
            subject.StudyId,
            $"Import as {SessionWording.Name(session.Id, subject)}"
        );
        return session.Id;
    }

    /// <summary>
    /// Deletes the uploads that erased sessions came from, which an open import page would otherwise keep. Returns
    /// false
    /// if some remain.
    /// </summary>
    internal bool TryEraseUploadsOf(IReadOnlyList<Session> sessions)
    {
        var areAllErased = true;
        foreach (var drop in _drops.Values)
        {
            areAllErased &= drop.TryEraseIfSourceOf(sessions.Select(session => session.Id));
        }

        return areAllErased;
    }

    [LoggerMessage(LogLevel.Information, "A file was imported as session {SessionId}.")]
    private partial void LogImport(string sessionId);
}
