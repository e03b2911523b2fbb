using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Subjects;

/// <summary>The only way in which recordings are deleted.</summary>
internal sealed class WithdrawalService(
    LabFolder folder,
    SessionStore store,
    AcquisitionService acquisition,
    TimeProvider time
)
{
    public async Task<Erasure> ListAsync(Caller caller, int subjectId)
    {
        await store.RecoverAsync();
        await using var catalog = folder.OpenCatalog();
        var erasure = await ListAsync(catalog, caller, subjectId);
        var others = (
            await catalog
                .Sessions.Include(session => session.Subject)
                .Where(session => session.StudyId == erasure.Subject.StudyId)
                .ToListAsync()
        ).Except(erasure.Sessions);
        return erasure with
        {
            Influenced = await Task.Run(() => others.Where(session => Used(session, erasure)).ToList()),
        };
    }

    /// <summary>Erases what was listed, or nothing if the list has changed since. Returns what is still on the disk, if anything.</summary>
    public async Task<string?> WithdrawAsync(Caller caller, Erasure confirmed, string typedCode)
    {
        await using (var catalog = folder.OpenCatalog())
        {
            // No session can be added while this transaction is open, and none for a withdrawn subject after it.
            await using var transaction = await catalog.Database.BeginTransactionAsync();
            var erasure = await ListAsync(catalog, caller, confirmed.Subject.Id);
            Check(erasure, confirmed, typedCode);
            Erase(catalog, caller, erasure);
            await catalog.SaveChangesAsync();
            await transaction.CommitAsync();
            await acquisition.ForgetAsync(run => Shows(run, erasure));
        }

        return (await store.DeleteErasedFilesAsync(), await store.TryScrubCatalogAsync()) switch
        {
            ({ Count: > 0 } left, _) =>
                $"These files are in use or protected, and are deleted when the server next starts: {string.Join(", ", left)}.",
            (_, false) =>
                "The catalog could not be compacted, so erased notes and decoders may remain in its unused space until the next withdrawal.",
            _ => null,
        };
    }

    private static async Task<Erasure> ListAsync(CatalogContext catalog, Caller caller, int subjectId)
    {
        caller.RequireOperator();
        var subject = await catalog.SubjectsOf(caller).RequireAsync(candidate => candidate.Id == subjectId, "subject");
        var all = await catalog
            .Sessions.Include(session => session.Subject)
            .Where(session => session.StudyId == subject.StudyId)
            .OrderBy(session => session.StartedUtc)
            .ThenBy(session => session.Id)
            .ToListAsync();
        var ids = all.Where(session => session.SubjectId == subjectId).Select(session => session.Id).ToHashSet();
        while (
            all.Find(session => session.ReplayOfId is { } source && ids.Contains(source) && !ids.Contains(session.Id))
                is { } replay
        )
        {
            ids.Add(replay.Id);
        }

        return new Erasure(
            subject,
            all.FindAll(session => ids.Contains(session.Id)),
            await catalog
                .Decoders.Where(decoder => decoder.TrainedOn.Any(session => ids.Contains(session.Id)))
                .OrderBy(decoder => decoder.Id)
                .ToListAsync(),
            await catalog.Annotations.CountAsync(note => ids.Contains(note.SessionId))
                + await catalog.AddedMarkers.CountAsync(marker => ids.Contains(marker.SessionId))
        );
    }

    private static bool Shows(Run run, Erasure erasure) =>
        run.Plan.SubjectId == erasure.Subject.Id
        || erasure.Sessions.Any(session => session.Id == run.SessionId || session.Id == run.Plan.ReplayOfId);

    private void Check(Erasure erasure, Erasure confirmed, string typedCode)
    {
        var code = erasure.Subject.Code;
        var problem =
            !code.Equals(typedCode.Trim(), StringComparison.OrdinalIgnoreCase) ? $"Type {code} to confirm."
            : erasure.Sessions.Any(session => session.State == SessionState.Running && store.IsBeingWritten(session))
            || acquisition.Runs().Any(run => !run.HasEnded && Shows(run, erasure))
                ? $"A rig is showing or recording signals of {code}. End that first."
            : !erasure.ErasesTheSameAs(confirmed)
                ? "The sessions or decoders have changed since this list was made. Cancel, and look at it again."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    // The code stays, with its arm and its place in the counterbalancing, so that it is not given out again and the design stays balanced.
    private void Erase(CatalogContext catalog, Caller caller, Erasure erasure)
    {
        var subject = erasure.Subject;
        (subject.BirthYear, subject.Sex, subject.Handedness, subject.ConsentDate, subject.WithdrawnUtc) = (
            null,
            Sex.Unknown,
            Handedness.Unknown,
            null,
            time.GetUtcNow().UtcDateTime
        );
        catalog.Decoders.RemoveRange(erasure.Decoders);
        catalog.Sessions.RemoveRange(erasure.Sessions);
        catalog.ErasedSessions.AddRange(erasure.Sessions.Select(session => new ErasedSession { Id = session.Id }));
        catalog.Audit(
            caller,
            AuditAction.Deleted,
            subject.StudyId,
            string.Join(
                "; ",
                [
                    $"Subject {subject.Code} withdrew, with {Wording.Count(erasure.Sessions.Count, "session")} and {Wording.Count(erasure.Decoders.Count, "decoder")}",
                    .. erasure.Sessions.Select(session => $"session {session.Id}"),
                    .. erasure.Decoders.Select(decoder => $"decoder {decoder.Name}"),
                ]
            )
        );
    }

    private bool Used(Session other, Erasure erasure)
    {
        var header = store.TryReadHeader(other);

        // A donor is chosen in both arms, so this gives no arm away.
        return erasure.Sessions.Any(session => session.Id == header?.Feedback?.YokedSessionId)
            || erasure.Decoders.Any(decoder =>
                decoder.Name == header?.Decoder?.Name && decoder.SavedUtc <= other.StartedUtc
            );
    }
}
