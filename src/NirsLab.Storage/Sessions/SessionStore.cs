using System.Globalization;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Keeps each session's file and its line in the catalog in step.</summary>
public sealed class SessionStore(LabFolder folder)
{
    /// <summary>Gives the session its id and lists it as running.</summary>
    public async Task<SessionWriter> CreateAsync(Session session, SessionHeader header)
    {
        session.Id = string.Create(CultureInfo.InvariantCulture, $"{header.StartedUtc:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}");
        session.StartedUtc = header.StartedUtc;
        session.State = SessionState.Running;

        // The lock comes before the catalog's line, so that nobody finds the new session unlocked.
        var sessionLock = TryLock(session.Id) ?? throw new InputException("The session cannot start: the data folder cannot be written.");
        SessionWriter? writer = null;
        try
        {
            writer = new SessionWriter(session.Id, FilePath(session.Id), header, sessionLock);
            await using var catalog = folder.OpenCatalog();
            catalog.Sessions.Add(session);
            await catalog.SaveChangesAsync();
            return writer;
        }
        catch (Exception error) when (error is SqliteException or DbUpdateException)
        {
            writer?.Dispose();
            await sessionLock.DisposeAsync();
            File.Delete(FilePath(session.Id));
            throw new InputException($"The session cannot start, because it cannot be stored: {error.GetBaseException().Message}", error);
        }
    }

    /// <summary>Closes the writer. If this fails halfway, <see cref="RecoverAsync"/> completes it.</summary>
    public async Task FinishAsync(SessionWriter writer, SessionState state)
    {
        using (writer)
        {
            writer.SetState(state);
            await CloseLineAsync(writer.Id);
        }
    }

    /// <summary>Closes every session that is listed as running but whose process is gone.</summary>
    public async Task RecoverAsync()
    {
        await using var catalog = folder.OpenCatalog();
        foreach (var id in await catalog.Sessions.Where(session => session.State == SessionState.Running).Select(session => session.Id).ToListAsync())
        {
            await using var abandoned = TryLock(id);
            if (abandoned is not null)
            {
                await CloseLineAsync(id);
            }
        }
    }

    /// <summary>Lists sessions newest first, each with its true state and length.</summary>
    public async Task<List<Session>> ListAsync(Func<CatalogContext, IQueryable<Session>> choose, int limit = int.MaxValue)
    {
        await RecoverAsync();
        await using var catalog = folder.OpenCatalog();
        var sessions = await choose(catalog).AsNoTracking()
            .Include(session => session.Study).Include(session => session.Subject).Include(session => session.Rig)
            .OrderByDescending(session => session.StartedUtc).Take(limit).ToListAsync();
        foreach (var running in sessions.Where(session => session.State == SessionState.Running))
        {
            running.Seconds = Summarise(running.Id).Seconds;
        }

        return sessions;
    }

    /// <summary>Takes a line of the catalog, so that no id from outside becomes a path.</summary>
    public SessionReader Open(Session session) => new(session.Id, FilePath(session.Id));

    private async Task CloseLineAsync(string id)
    {
        var (state, seconds) = Summarise(id);
        var ended = state == SessionState.Running ? SessionState.Interrupted : state;
        await using var catalog = folder.OpenCatalog();
        await catalog.Sessions.Where(session => session.Id == id)
            .ExecuteUpdateAsync(line => line.SetProperty(session => session.State, ended).SetProperty(session => session.Seconds, seconds));
    }

    private (SessionState State, double Seconds) Summarise(string id)
    {
        try
        {
            using var reader = new SessionReader(id, FilePath(id));
            return (reader.State, reader.Seconds());
        }
        catch (InputException)
        {
            // One damaged file must not hide the other sessions; opening it gives the reason.
            return (SessionState.Interrupted, 0);
        }
    }

    private string FilePath(string id) => Path.Combine(folder.SessionsFolder, $"{id}.db");

    private FileStream? TryLock(string id) => FileLock.TryTake(Path.Combine(folder.SessionsFolder, $"{id}.lock"), FileOptions.DeleteOnClose);
}
