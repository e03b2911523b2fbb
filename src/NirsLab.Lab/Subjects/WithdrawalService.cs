using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Imports;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Backups;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Subjects;

/// <summary>
/// Erases a subject who takes their consent back. This is the only way in which recordings are deleted.
/// </summary>
public sealed class WithdrawalService(
    LabFolder folder,
    SessionStore store,
    AcquisitionService acquisition,
    ImportService imports,
    TimeProvider time
)
{
    /// <summary>Lists what a withdrawal would erase, for the user to confirm.</summary>
    public async Task<Erasure> ListAsync(Caller caller, int subjectId)
    {
        await store.RecoverAsync();
        await using var catalog = folder.OpenCatalog();
        var erasure = await ListAsync(catalog, caller, subjectId);
        var studySessions = await catalog
            .Sessions.Include(session => session.Subject)
            .Include(session => session.Study)
            .Where(session => session.StudyId == erasure.Subject.StudyId)
            .OrderBy(session => session.StartedUtc)
            .ToListAsync();
        var others = studySessions.Except(erasure.Sessions);
        var influenced = await Task.Run(() => others.Where(session => IsInfluenced(session, erasure)).ToList());
        return erasure with { Influenced = influenced, Copies = await FindCopiesAsync(erasure) };
    }

    /// <summary>
    /// Erases what was confirmed, or nothing if the list has changed since. Returns a message on what is still on the
    /// disk, or null if nothing is.
    /// </summary>
    public async Task<string?> WithdrawAsync(Caller caller, Erasure confirmed, string typedCode)
    {
        bool areUploadsErased;
        await using (var catalog = folder.OpenCatalog())
        {
            // No session can be added while this transaction is open, and none for a withdrawn subject after it.
            await using var transaction = await catalog.Database.BeginTransactionAsync();
            var erasure = await ListAsync(catalog, caller, confirmed.Subject.Id);
            Check(erasure, confirmed, typedCode);
            Erase(catalog, caller, erasure);
            await catalog.SaveChangesAsync();
            await transaction.CommitAsync();
            areUploadsErased = imports.TryEraseUploadsOf(erasure.Sessions);
            await acquisition.ForgetAsync(live => ShowsErasedSignals(live, erasure));
        }

        var undeletedFiles = await store.DeleteErasedFilesAsync();
        if (!areUploadsErased)
        {
            undeletedFiles.Add("the uploads that were imported");
        }

        var isCatalogScrubbed = await store.TryScrubCatalogAsync();
        await NoteCopiesAsync(caller, confirmed);
        if (undeletedFiles.Count > 0)
        {
            return "These files are in use or protected, and are deleted when the server next starts: "
                + $"{string.Join(", ", undeletedFiles)}.";
        }

        if (!isCatalogScrubbed)
        {
            return "The catalog could not be compacted, so erased notes and decoders may remain in its unused space "
                + "until the server next starts.";
        }

        return null;
    }

    private static async Task<Erasure> ListAsync(CatalogContext catalog, Caller caller, int subjectId)
    {
        caller.RequireOperator();
        var subject = await catalog.RequireSubjectAsync(caller, subjectId);
        var studySessions = await catalog
            .Sessions.Include(session => session.Subject)
            .Where(session => session.StudyId == subject.StudyId)
            .OrderBy(session => session.StartedUtc)
            .ThenBy(session => session.Id)
            .ToListAsync();
        var ids = IdsWithReplays(studySessions, subjectId);
        var sessions = studySessions.FindAll(session => ids.Contains(session.Id));
        var decoders = await catalog
            .Decoders.Where(decoder => decoder.TrainedOn.Any(session => ids.Contains(session.Id)))
            .OrderBy(decoder => decoder.Id)
            .ToListAsync();
        var annotationCount = await catalog.Annotations.CountAsync(note => ids.Contains(note.SessionId));
        var addedMarkerCount = await catalog.AddedMarkers.CountAsync(marker => ids.Contains(marker.SessionId));
        return new Erasure(subject, sessions, decoders, annotationCount + addedMarkerCount);
    }

    /// <summary>
    /// Returns the ids of a subject's sessions, of their replays, of the replays of those, and so on.
    /// </summary>
    private static HashSet<string> IdsWithReplays(List<Session> studySessions, int subjectId)
    {
        var replaysByOriginal = studySessions.ToLookup(session => session.ReplayOfId);
        var waiting = new Queue<Session>(studySessions.Where(session => session.SubjectId == subjectId));
        var ids = new HashSet<string>();
        while (waiting.TryDequeue(out var session))
        {
            if (!ids.Add(session.Id))
            {
                continue;
            }

            foreach (var replay in replaysByOriginal[session.Id])
            {
                waiting.Enqueue(replay);
            }
        }

        return ids;
    }

    private static bool ShowsErasedSignals(LiveSession live, Erasure erasure) =>
        live.Plan.SubjectId == erasure.Subject.Id
        || erasure.ErasesSession(live.SessionId)
        || erasure.ErasesSession(live.Plan.ReplayOfId);

    private static bool MayHaveReplayed(Session other, FeedbackSetup feedback, Erasure erasure)
    {
        if (!ArmService.Conceals(other.Study, feedback.Design))
        {
            return feedback.IsSham && erasure.ErasesSession(feedback.YokedSessionId);
        }

        // Sessions of the real arm are preferred for replay, so naming the true donors would give their arm away. A
        // blinded study therefore names every session that could have replayed one of the subject's.
        return feedback.Design.Sham == ShamKind.Replay
            && erasure.Sessions.Any(session => session.HasFeedback && session.StartedUtc < other.StartedUtc);
    }

    private static string Describe(Erasure erasure)
    {
        var sessionCount = Wording.Count(erasure.Sessions.Count, "session");
        var decoderCount = Wording.Count(erasure.Decoders.Count, "decoder");
        List<string> parts = [$"Subject {erasure.Subject.Code} withdrew, with {sessionCount} and {decoderCount}"];
        parts.AddRange(erasure.Sessions.Select(session => $"session {session.Id}"));
        parts.AddRange(erasure.Decoders.Select(decoder => $"decoder {decoder.Name}"));
        return string.Join("; ", parts);
    }

    private async Task<SubjectCopies> FindCopiesAsync(Erasure erasure)
    {
        await using var catalog = folder.OpenCatalog();
        var backupFolder = await catalog.Settings.Select(settings => settings.BackupFolder).FirstOrDefaultAsync();
        var sessionIds = erasure.Sessions.Select(session => session.Id).ToList();
        return await Task.Run(() => SubjectCopies.Find(folder, backupFolder, erasure.Subject.Id, sessionIds));
    }

    // The entry is the lab's and names no subject, since the administrator who must act on it may be no member.
    private async Task NoteCopiesAsync(Caller caller, Erasure erasure)
    {
        var copies = await FindCopiesAsync(erasure);
        if (copies.Found.Count == 0)
        {
            return;
        }

        var paths = string.Join("; ", copies.Found.Select(copy => copy.Path));
        await folder.TryWriteAsync(catalog =>
        {
            catalog.Audit(
                caller,
                AuditAction.Deleted,
                null,
                $"A subject who withdrew. These backups still hold them: {paths}"
            );
            return Task.CompletedTask;
        });
    }

    private void Check(Erasure erasure, Erasure confirmed, string typedCode)
    {
        var code = erasure.Subject.Code;
        if (!code.Equals(typedCode.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"Type {code} to confirm.");
        }

        var isRecording = erasure.Sessions.Any(session =>
            session.State == SessionState.Running && store.IsBeingWritten(session)
        );
        var isOnARig = acquisition.Sessions().Any(live => !live.HasEnded && ShowsErasedSignals(live, erasure));
        if (isRecording || isOnARig)
        {
            throw new InputException($"A rig is showing or recording signals of {code}. End that first.");
        }

        if (!erasure.ErasesTheSameAs(confirmed))
        {
            throw new InputException(
                "The sessions or decoders have changed since this list was made. Cancel, and look at it again."
            );
        }
    }

    private void Erase(CatalogContext catalog, Caller caller, Erasure erasure)
    {
        // The code stays, with its arm and its place in the counterbalancing, so that it is not given out again and the
        // design stays balanced.
        var subject = erasure.Subject;
        subject.BirthYear = null;
        subject.Sex = Sex.Unknown;
        subject.Handedness = Handedness.Unknown;
        subject.ConsentDate = null;
        subject.WithdrawnUtc = time.GetUtcNow().UtcDateTime;

        catalog.Decoders.RemoveRange(erasure.Decoders);
        catalog.Sessions.RemoveRange(erasure.Sessions);
        catalog.ErasedSessions.AddRange(erasure.Sessions.Select(session => new ErasedSession { Id = session.Id }));
        catalog.Audit(caller, AuditAction.Deleted, subject.StudyId, Describe(erasure));
    }

    /// <summary>
    /// Returns whether another person's session replayed an erased session's feedback, or ran an erased decoder.
    /// </summary>
    private bool IsInfluenced(Session other, Erasure erasure)
    {
        var header = store.TryReadHeader(other);

        var hadErasedDonor = header?.Feedback is { } feedback && MayHaveReplayed(other, feedback, erasure);
        var ranErasedDecoder = erasure.Decoders.Any(decoder =>
            decoder.Name == header?.Decoder?.Name && decoder.SavedUtc <= other.StartedUtc
        );
        return hadErasedDonor || ranErasedDecoder;
    }
}
