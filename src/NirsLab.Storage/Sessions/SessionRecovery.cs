using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// Brings the catalog into line with the session files after a crash, a copy or damage. What goes wrong with one
/// session never keeps the others from opening.
/// </summary>
public static class SessionRecovery
{
    /// <summary>Closes every session that is listed as running but whose process is gone.</summary>
    public static async Task RecoverAsync(this SessionStore store)
    {
        await using var catalog = store.Folder.OpenCatalog();
        var running = catalog.Sessions.Where(session => session.State == SessionState.Running);
        foreach (var id in await running.Select(session => session.Id).ToListAsync())
        {
            await TryAsync(() => store.CheckAsync(id));
        }
    }

    /// <summary>
    /// Lists, in no study, the session files that the catalog does not know. Someone copied them in, or they were left
    /// by a catalog that was lost. It also works out the missing time of sessions that were listed without it.
    /// </summary>
    public static async Task AddUnlistedFilesAsync(this SessionStore store)
    {
        await store.DeleteErasedFilesAsync();
        await using var catalog = store.Folder.OpenCatalog();
        var paths = Directory.GetFiles(store.Folder.SessionsFolder, "*.db");
        var idsOnDisk = paths.Select(path => Path.GetFileNameWithoutExtension(path)).Where(IsValidId).ToList();
        var erasedIds = await catalog.ErasedSessions.Select(erased => erased.Id).ToListAsync();
        var listedIds = await catalog.Sessions.Select(session => session.Id).ToListAsync();
        foreach (var id in idsOnDisk.Except(erasedIds).Except(listedIds))
        {
            await TryAsync(() => AddUnlistedAsync(store, id));
        }

        var unmeasuredIds = await catalog
            .Sessions.Where(session => session.MissingSeconds == null && session.Damage == null)
            .Where(session => session.State != SessionState.Running)
            .Select(session => session.Id)
            .ToListAsync();
        foreach (var id in unmeasuredIds.Intersect(idsOnDisk))
        {
            await TryAsync(() => MeasureAsync(store, id));
        }
    }

    /// <summary>
    /// Reads all of a session's file, salvages it if it is damaged, and brings its row up to date. Returns false if it
    /// is being written or its file is gone, so that it could not be checked.
    /// </summary>
    public static async Task<bool> CheckAsync(this SessionStore store, string id)
    {
        // The lock can be taken only if no process is writing the session.
        await using var sessionLock = store.TryLock(id);
        if (sessionLock is null || !File.Exists(store.FilePath(id)))
        {
            return false;
        }

        await using var catalog = store.Folder.OpenCatalog();
        if (await catalog.Sessions.FindAsync(id) is not { } session)
        {
            return false;
        }

        var wasRunning = session.State == SessionState.Running;
        var damageBefore = session.Damage;
        await Task.Run(() => Examine(store, session));
        if (wasRunning)
        {
            var state = session.State.ToString().ToLowerInvariant();
            Audit(catalog, session, AuditAction.Stopped, $"found {state} after a crash");
        }

        if (session.Damage != damageBefore)
        {
            Audit(
                catalog,
                session,
                AuditAction.Changed,
                session.Damage is null ? "found sound again" : "found damaged"
            );
        }

        await catalog.SaveChangesAsync();
        return true;
    }

    private static bool IsValidId(string id) => id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');

    private static void Audit(CatalogContext catalog, Session session, AuditAction action, string finding) =>
        catalog.AuditEntries.Add(
            new AuditEntry
            {
                Utc = DateTime.UtcNow,
                Who = AuditEntry.Server,
                Action = action,
                StudyId = session.StudyId,
                What = $"Session {session.Id}, {finding}",
            }
        );

    private static async Task TryAsync(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception error)
            when (error is InputException or DiskException || DiskFaults.IsFileOrDatabaseFailure(error))
        {
            // The step is tried again at the next start, and opening the session gives the reason.
        }
    }

    private static async Task MeasureAsync(SessionStore store, string id)
    {
        try
        {
            using var reader = new SessionReader(id, store.FilePath(id), Layer.None);
            var missingSeconds = reader.Missing().Seconds;
            await using var catalog = store.Folder.OpenCatalog();
            await catalog
                .Sessions.Where(session => session.Id == id)
                .ExecuteUpdateAsync(row => row.SetProperty(session => session.MissingSeconds, missingSeconds));
        }
        catch (DamagedSessionException)
        {
            await store.CheckAsync(id);
        }
    }

    private static async Task AddUnlistedAsync(SessionStore store, string id)
    {
        await using var sessionLock = store.TryLock(id);
        await using var catalog = store.Folder.OpenCatalog();

        // Another process may have listed the session before the lock was taken.
        if (sessionLock is null || await catalog.Sessions.FindAsync(id) is not null)
        {
            return;
        }

        var session = new Session { Id = id, StartedUtc = File.GetLastWriteTimeUtc(store.FilePath(id)) };
        await Task.Run(() => Examine(store, session));

        // A crash during a start leaves an empty file, which is no session.
        var isEmpty = session.Damage is null ? session.Seconds == 0 : new FileInfo(store.FilePath(id)).Length == 0;
        if (isEmpty)
        {
            return;
        }

        if (store.TryReadHeader(session) is { } header)
        {
            session.StartedUtc = header.StartedUtc;
            session.ProtocolName = header.Protocol?.Name;
            session.Source = string.Join(", ", header.Devices);
            session.HasFeedback = header.Feedback is not null;
        }

        catalog.Sessions.Add(session);
        await catalog.SaveChangesAsync();
    }

    /// <summary>Checks a session's file, salvages it if need be, and copies what it says into the row.</summary>
    private static void Examine(SessionStore store, Session session)
    {
        var path = store.FilePath(session.Id);
        var damageBefore = session.Damage;
        var damage = SessionCheck.FindDamage(path);
        if (damage is null || SessionSalvage.TrySalvage(store.Folder, path, damage, session.Seconds))
        {
            using var reader = new SessionReader(session.Id, path, Layer.None);
            SessionFigures.Of(reader).CopyTo(session);
        }
        else
        {
            session.Damage = $"Its file is damaged, and nothing in it can be read: {damage}.";
            session.MissingSeconds = Math.Max(session.Seconds, RunningTimeFile.Read(path));
            session.State = session.State == SessionState.Running ? SessionState.Interrupted : session.State;
        }

        if (session.Damage != damageBefore)
        {
            // The data are no longer those that a reviewer saw.
            session.RevokeApproval();
            session.Revision++;
            session.RevisedBy = AuditEntry.Server;
        }
    }
}
