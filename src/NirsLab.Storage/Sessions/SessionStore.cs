using System.Globalization;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Keeps each session's file and its line in the catalog in step.</summary>
internal sealed class SessionStore(LabFolder folder)
{
    internal LabFolder Folder => folder;

    /// <summary>Gives the session its id and lists it as running.</summary>
    public async Task<SessionWriter> CreateAsync(Session session, SessionHeader header)
    {
        RequireRoom(header);
        session.Id = NewId(header.StartedUtc);
        session.StartedUtc = header.StartedUtc;
        session.State = SessionState.Running;
        session.HasFeedback = header.Feedback is not null;

        // The lock comes before the catalog's line, so that nobody finds the new session unlocked.
        var sessionLock = TryLock(session.Id)
            ?? throw new InputException("The session cannot start: the data folder cannot be written.");
        SessionWriter? writer = null;
        try
        {
            writer = new SessionWriter(session.Id, FilePath(session.Id), header, sessionLock);
            await using var catalog = folder.OpenCatalog();
            await using var transaction = await catalog.Database.BeginTransactionAsync();
            await AddLineAsync(catalog, session);
            await transaction.CommitAsync();
            return writer;
        }
        catch (Exception error) when (error is SqliteException or DbUpdateException or InputException)
        {
            writer?.Dispose();
            await sessionLock.DisposeAsync();
            File.Delete(FilePath(session.Id));
            throw new InputException(
                $"The session cannot start{(error is InputException ? "" : ", because it cannot be stored")}: {error.GetBaseException().Message}",
                error
            );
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
        foreach (
            var id in await catalog
                .Sessions.Where(session => session.State == SessionState.Running)
                .Select(session => session.Id)
                .ToListAsync()
        )
        {
            await using var abandoned = TryLock(id);
            if (abandoned is not null && TrySummarise(id) is not null)
            {
                await CloseLineAsync(id);
            }
        }
    }

    /// <summary>Lists, in no study, session files that the catalog does not know: copied in, or left by a catalog that was lost.</summary>
    public async Task AdoptStraysAsync()
    {
        await this.DeleteErasedFilesAsync();
        await using var catalog = folder.OpenCatalog();
        var onDisk = Directory
            .GetFiles(folder.SessionsFolder, "*.db")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Except(await catalog.ErasedSessions.Select(erased => erased.Id).ToListAsync());
        foreach (
            var id in onDisk
                .Except(await catalog.Sessions.Select(session => session.Id).ToListAsync())
                .Where(id => id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
        )
        {
            await using var idle = TryLock(id);
            if (
                idle is not null
                && TrySummarise(id) is { Seconds: > 0, Header: var header }
                && await catalog.Sessions.FindAsync(id) is null
            )
            {
                catalog.Sessions.Add(
                    new Session
                    {
                        Id = id,
                        StartedUtc = header.StartedUtc,
                        ProtocolName = header.Protocol?.Name,
                        Source = string.Join(", ", header.Devices),
                    }
                );
                await catalog.SaveChangesAsync();
                await CloseLineAsync(id);
            }
        }
    }

    /// <summary>Lists sessions newest first, each with its true state and length.</summary>
    public async Task<List<Session>> ListAsync(
        Func<CatalogContext, IQueryable<Session>> choose,
        int limit = int.MaxValue
    )
    {
        await RecoverAsync();
        await using var catalog = folder.OpenCatalog();
        var sessions = await choose(catalog)
            .AsNoTracking()
            .Include(session => session.Study)
            .Include(session => session.Subject)
            .Include(session => session.Rig)
            .OrderByDescending(session => session.StartedUtc)
            .Take(limit)
            .ToListAsync();
        foreach (var running in sessions.Where(session => session.State == SessionState.Running))
        {
            // Not stored, so that the line comes right once the file is back; opening the session gives the reason.
            (running.State, running.Seconds) = TrySummarise(running.Id) is { } found
                ? (running.State, found.Seconds)
                : (SessionState.Interrupted, 0);
        }

        return sessions;
    }

    /// <summary>Takes a line of the catalog, so that no id from outside becomes a path.</summary>
    public SessionReader Open(Session session)
    {
        using var catalog = folder.OpenCatalog();
        var added = catalog
            .AddedMarkers.Where(marker => marker.SessionId == session.Id)
            .OrderBy(marker => marker.Id)
            .AsEnumerable()
            .Select(marker => new MarkerEvent(
                marker.OnsetSeconds,
                marker.DurationSeconds,
                marker.Label,
                marker.Value,
                marker.Author
            )
            {
                Id = new Guid(marker.Id, 0, 0, new byte[8]),
                IsImported = true,
            });
        var annotations = catalog
            .Annotations.AsNoTracking()
            .Where(note => note.SessionId == session.Id && note.RetractedUtc == null)
            .OrderBy(note => note.Id);
        return new SessionReader(session.Id, FilePath(session.Id), new Layer([.. added], [.. annotations]));
    }

    /// <summary>Null for a damaged or missing file.</summary>
    public SessionHeader? TryReadHeader(Session session)
    {
        try
        {
            using var reader = new SessionReader(session.Id, FilePath(session.Id), Layer.None);
            return reader.Header;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public bool IsBeingWritten(Session session)
    {
        using var idle = TryLock(session.Id);
        return idle is null;
    }

    /// <summary>For a write transaction, in which no withdrawal can come between the check and the line.</summary>
    internal static async Task AddLineAsync(CatalogContext catalog, Session session)
    {
        (
            await catalog.Subjects.AsNoTracking().SingleOrDefaultAsync(subject => subject.Id == session.SubjectId)
        )?.RequireConsent();
        catalog.Sessions.Add(
            await catalog.ErasedSessions.AnyAsync(erased => erased.Id == session.ReplayOfId)
                ? throw new InputException("The session to replay has been erased.")
                : session
        );
        await catalog.SaveChangesAsync();
    }

    internal static string NewId(DateTime startedUtc) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{startedUtc:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}"
        );

    /// <summary>An hour of samples with their two times, and a reserve for events, quality and the catalog.</summary>
    private void RequireRoom(SessionHeader header)
    {
        const double Seconds = 3600,
            ReserveBytes = 200e6;
        var needed =
            ReserveBytes
            + header.Streams.Sum(stream => Seconds * stream.RateHz * (stream.Channels.Count + 2) * sizeof(double));
        if (folder.FreeBytes() is { } free && free < needed)
        {
            throw new InputException(
                $"The session cannot start: the server's disk has {free / 1e6:0} MB free, and an hour of these signals needs {needed / 1e6:0} MB. Make room on it."
            );
        }
    }

    private async Task CloseLineAsync(string id)
    {
        using var reader = new SessionReader(id, FilePath(id), Layer.None);
        var (ended, seconds, (quality, accuracy)) = (
            reader.State == SessionState.Running ? SessionState.Interrupted : reader.State,
            reader.Seconds(),
            reader.Figures()
        );
        await using var catalog = folder.OpenCatalog();
        await catalog
            .Sessions.Where(session => session.Id == id)
            .ExecuteUpdateAsync(line =>
                line.SetProperty(session => session.State, ended)
                    .SetProperty(session => session.Seconds, seconds)
                    .SetProperty(session => session.Quality, quality)
                    .SetProperty(session => session.Accuracy, accuracy)
            );
    }

    private (SessionState State, double Seconds, SessionHeader Header) Summarise(string id)
    {
        using var reader = new SessionReader(id, FilePath(id), Layer.None);
        return (reader.State, reader.Seconds(), reader.Header);
    }

    // One damaged file must not hide the other sessions.
    private (SessionState State, double Seconds, SessionHeader Header)? TrySummarise(string id)
    {
        try
        {
            return Summarise(id);
        }
        catch (InputException)
        {
            return null;
        }
    }

    internal string FilePath(string id) => Path.Combine(folder.SessionsFolder, $"{id}.db");

    internal FileStream? TryLock(string id) =>
        FileLock.TryTake(Path.Combine(folder.SessionsFolder, $"{id}.lock"), FileOptions.DeleteOnClose);
}
