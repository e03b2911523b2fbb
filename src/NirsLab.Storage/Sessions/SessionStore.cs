using System.Globalization;
using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Events;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Keeps each session's file and its row in the catalog in step.</summary>
public sealed class SessionStore(LabFolder folder)
{
    private const double SecondsPerHour = 3600;
    private const double BytesPerMegabyte = 1e6;

    // Besides the samples, a session needs room for its events and quality, and for the catalog to grow.
    private const double ReserveBytes = 200e6;

    // Each sample is stored with the session's time and the device's.
    private const int TimesPerSample = 2;

    private const int IdSuffixLength = 6;

    internal LabFolder Folder => folder;

    /// <summary>Gives the session its id, creates its file and lists it as running.</summary>
    /// <param name="commit">Makes further changes to the catalog, in the transaction that adds the session.</param>
    public async Task<SessionWriter> CreateAsync(
        Session session,
        SessionHeader header,
        Func<CatalogContext, Task>? commit = null
    )
    {
        RequireRoomForAnHour(header);
        session.Id = NewId(header.StartedUtc);
        session.StartedUtc = header.StartedUtc;
        session.State = SessionState.Running;
        session.HasFeedback = header.Feedback is not null;

        try
        {
            return await CreateFileAndRowAsync(session, header, commit);
        }
        catch (InputException error)
        {
            throw new InputException($"The session cannot start: {error.Message}", error);
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            throw DiskFaults.Explain("The session cannot start, because it cannot be stored", error);
        }
    }

    /// <summary>
    /// Closes a session's file and its row. If this fails halfway, <see cref="SessionRecovery.RecoverAsync"/> completes
    /// it.
    /// </summary>
    public async Task FinishAsync(SessionWriter writer, SessionState state)
    {
        using (writer)
        {
            writer.Close(state);
            using var reader = new SessionReader(writer.Id, FilePath(writer.Id), Layer.None);
            var figures = SessionFigures.Of(reader);
            await using var catalog = folder.OpenCatalog();
            var session = await catalog.Sessions.SingleAsync(row => row.Id == writer.Id);
            figures.CopyTo(session);
            await catalog.SaveChangesAsync();

            // The catalog knows how long a whole session ran. Any other keeps its running time, in case its file is
            // lost.
            if (figures.MissingSeconds == 0)
            {
                writer.DeleteRunningTime();
            }
        }
    }

    /// <summary>Lists the sessions that a query chooses, newest first, each with its true state and length.</summary>
    public async Task<List<Session>> ListAsync(
        Func<CatalogContext, IQueryable<Session>> choose,
        int limit = int.MaxValue
    )
    {
        await this.RecoverAsync();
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
            ShowAsOnDisk(running);
        }

        return sessions;
    }

    /// <summary>
    /// Opens a session with its annotations and added events. This takes a row of the catalog and not an id, so that
    /// text from a user never becomes a path.
    /// </summary>
    public SessionReader Open(Session session)
    {
        using var catalog = folder.OpenCatalog();
        var addedMarkers = catalog
            .AddedMarkers.Where(marker => marker.SessionId == session.Id)
            .OrderBy(marker => marker.Id)
            .ToList();
        var annotations = catalog
            .Annotations.AsNoTracking()
            .Where(note => note.SessionId == session.Id && note.RetractedUtc == null)
            .OrderBy(note => note.Id)
            .ToList();
        var layer = new Layer(addedMarkers.ConvertAll(AsEvent), annotations);
        return new SessionReader(session.Id, FilePath(session.Id), layer);
    }

    /// <summary>Returns a session's header, or null if its file cannot be read.</summary>
    public SessionHeader? TryReadHeader(Session session) => TryRead(session.Id, reader => reader.Header);

    /// <summary>
    /// Returns whether the disk is so full that a running session should keep its samples in memory, and leave the
    /// last of the space to the catalog.
    /// </summary>
    /// <param name="isEnding">Whether these are the session's last samples, which may use nearly all of it.</param>
    public bool IsShortOfSpace(bool isEnding)
    {
        var keptFreeBytes = isEnding ? DiskReserve.MinFreeBytes : DiskReserve.Bytes + (2 * DiskReserve.MinFreeBytes);
        return folder.FreeBytes() < keptFreeBytes;
    }

    public bool IsBeingWritten(Session session)
    {
        using var sessionLock = TryLock(session.Id);
        return sessionLock is null;
    }

    /// <summary>
    /// Adds a session's row. Call this in a write transaction, so that no withdrawal can come between its checks and
    /// the row.
    /// </summary>
    internal static async Task AddRowAsync(CatalogContext catalog, Session session)
    {
        var subject = await catalog
            .Subjects.AsNoTracking()
            .SingleOrDefaultAsync(subject => subject.Id == session.SubjectId);
        subject?.RequireConsent();
        if (await catalog.ErasedSessions.AnyAsync(erased => erased.Id == session.ReplayOfId))
        {
            throw new InputException("The session to replay has been erased.");
        }

        catalog.Sessions.Add(session);
        await catalog.SaveChangesAsync();
    }

    internal static string NewId(DateTime startedUtc)
    {
        var suffix = RandomNumberGenerator.GetHexString(IdSuffixLength, lowercase: true);
        return string.Create(CultureInfo.InvariantCulture, $"{startedUtc:yyyyMMdd-HHmmss}-{suffix}");
    }

    internal string FilePath(string id) => Path.Combine(folder.SessionsFolder, $"{id}.db");

    /// <summary>
    /// Takes the lock that marks a session as being written, or returns null if someone else holds it.
    /// </summary>
    internal FileStream? TryLock(string id) =>
        FileLock.TryTake(Path.Combine(folder.SessionsFolder, $"{id}.lock"), FileOptions.DeleteOnClose);

    // The event's id is made from the row's, so that an annotation finds the same event each time.
    private static MarkerEvent AsEvent(AddedMarker marker) =>
        new(marker.OnsetSeconds, marker.DurationSeconds, marker.Label, marker.Value, marker.Author)
        {
            Id = new Guid(marker.Id, 0, 0, new byte[8]),
            IsImported = true,
        };

    private async Task<SessionWriter> CreateFileAndRowAsync(
        Session session,
        SessionHeader header,
        Func<CatalogContext, Task>? commit
    )
    {
        // The lock comes before the catalog's row, so that nobody finds the new session unlocked.
        var sessionLock = TryLock(session.Id) ?? throw new IOException("the data folder cannot be written");
        SessionWriter? writer = null;
        try
        {
            writer = new SessionWriter(session.Id, FilePath(session.Id), header, sessionLock);
            await using var catalog = folder.OpenCatalog();
            await using var transaction = await catalog.Database.BeginTransactionAsync();
            if (commit is not null)
            {
                await commit(catalog);
            }

            await AddRowAsync(catalog, session);
            await transaction.CommitAsync();
            return writer;
        }
        catch
        {
            writer?.Dispose();
            await sessionLock.DisposeAsync();
            File.Delete(FilePath(session.Id));
            RunningTimeFile.Delete(FilePath(session.Id));
            throw;
        }
    }

    private void RequireRoomForAnHour(SessionHeader header)
    {
        var valuesPerSecond = header.Streams.Sum(stream => stream.RateHz * (stream.Channels.Count + TimesPerSample));
        var neededBytes = ReserveBytes + (SecondsPerHour * valuesPerSecond * sizeof(double));
        if (folder.FreeBytes() is { } freeBytes && freeBytes < neededBytes)
        {
            throw new DiskException(
                $"The session cannot start: the server's disk has {freeBytes / BytesPerMegabyte:0} MB free, "
                    + $"and an hour of these signals needs {neededBytes / BytesPerMegabyte:0} MB. Make room on it."
            );
        }
    }

    /// <summary>
    /// Fills in a row that is listed as running from its file. This is not stored, so that the row comes right once a
    /// missing file is back or a full disk has room.
    /// </summary>
    private void ShowAsOnDisk(Session session)
    {
        // The lock is asked first, since a session that ends stores its state before it lets go.
        var isBeingWritten = IsBeingWritten(session);
        var summary = TryRead(session.Id, reader => new FileSummary(
            reader.State,
            reader.Seconds(),
            reader.Missing().Seconds
        ));
        session.Seconds = summary?.Seconds ?? 0;
        session.MissingSeconds = summary?.MissingSeconds;
        if (!isBeingWritten)
        {
            var hasEnded = summary is { State: not SessionState.Running };
            session.State = hasEnded ? summary!.State : SessionState.Interrupted;
        }
    }

    private T? TryRead<T>(string id, Func<SessionReader, T> read)
        where T : class
    {
        try
        {
            using var reader = new SessionReader(id, FilePath(id), Layer.None);
            return read(reader);
        }
        catch (Exception error) when (error is InputException or DiskException)
        {
            // One unreadable file must not hide the other sessions. Opening the session gives the reason.
            return null;
        }
    }

    private sealed record FileSummary(SessionState State, double Seconds, double MissingSeconds);
}
