using System.Globalization;
using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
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
    /// Closes a session's file and its row. If this fails halfway, <see cref="RecoverAsync"/> completes it.
    /// </summary>
    public async Task FinishAsync(SessionWriter writer, SessionState state)
    {
        using (writer)
        {
            writer.SetState(state);
            await CloseRowAsync(writer.Id);
        }
    }

    /// <summary>Closes every session that is listed as running but whose process is gone.</summary>
    public async Task RecoverAsync()
    {
        await using var catalog = folder.OpenCatalog();
        var runningIds = await catalog
            .Sessions.Where(session => session.State == SessionState.Running)
            .Select(session => session.Id)
            .ToListAsync();
        foreach (var id in runningIds)
        {
            // The lock can be taken only if no process is writing the session.
            await using var sessionLock = TryLock(id);
            if (sessionLock is not null && TrySummarize(id) is not null)
            {
                await CloseRowAsync(id);
            }
        }
    }

    /// <summary>
    /// Adds the session files that the catalog does not know to it, as sessions without a study. Someone copied them
    /// in, or they were left
    /// by a catalog that was lost.
    /// </summary>
    public async Task AddUnlistedFilesAsync()
    {
        await this.DeleteErasedFilesAsync();
        await using var catalog = folder.OpenCatalog();
        var idsOnDisk = Directory
            .GetFiles(folder.SessionsFolder, "*.db")
            .Select(path => Path.GetFileNameWithoutExtension(path));
        var erasedIds = await catalog.ErasedSessions.Select(erased => erased.Id).ToListAsync();
        var listedIds = await catalog.Sessions.Select(session => session.Id).ToListAsync();
        foreach (var id in idsOnDisk.Except(erasedIds).Except(listedIds).Where(IsValidId))
        {
            await AdoptAsync(catalog, id);
        }
    }

    /// <summary>Lists the sessions that a query chooses, newest first, each with its true state and length.</summary>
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
            var summary = TrySummarize(running.Id);
            running.Seconds = summary?.Seconds ?? 0;
            if (summary is null)
            {
                // This is not stored, so that the row comes right once the file is back.
                running.State = SessionState.Interrupted;
            }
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
    public SessionHeader? TryReadHeader(Session session) => TrySummarize(session.Id)?.Header;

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

    private static bool IsValidId(string id) => id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');

    // The event's id is made from the row's, so that an annotation finds the same event each time.
    private static MarkerEvent AsEvent(AddedMarker marker) =>
        new(marker.OnsetSeconds, marker.DurationSeconds, marker.Label, marker.Value, marker.Author)
        {
            Id = new Guid(marker.Id, 0, 0, new byte[8]),
            IsImported = true,
        };

    private static double? LiveAccuracyOf(SessionReader reader)
    {
        if (reader.Header.Decoder is not { IsOnTrainingData: false } setup)
        {
            return null;
        }

        return RunningScore.Of(setup.Decoder.Design, reader.DecoderDecisions())?.Balanced;
    }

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

    private async Task AdoptAsync(CatalogContext catalog, string id)
    {
        await using var sessionLock = TryLock(id);
        if (sessionLock is null || TrySummarize(id) is not { Seconds: > 0 } summary)
        {
            return;
        }

        // Another process may have listed the session before the lock was taken.
        if (await catalog.Sessions.FindAsync(id) is not null)
        {
            return;
        }

        var header = summary.Header;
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
        await CloseRowAsync(id);
    }

    /// <summary>Copies a finished session's state, length, quality and accuracy from its file to its row.</summary>
    private async Task CloseRowAsync(string id)
    {
        using var reader = new SessionReader(id, FilePath(id), Layer.None);
        var state = reader.State == SessionState.Running ? SessionState.Interrupted : reader.State;
        var seconds = reader.Seconds();
        var quality = ChannelRejection.UsableShare(reader.Quality());
        var accuracy = LiveAccuracyOf(reader);

        await using var catalog = folder.OpenCatalog();
        await catalog
            .Sessions.Where(session => session.Id == id)
            .ExecuteUpdateAsync(row =>
                row.SetProperty(session => session.State, state)
                    .SetProperty(session => session.Seconds, seconds)
                    .SetProperty(session => session.Quality, quality)
                    .SetProperty(session => session.Accuracy, accuracy)
            );
    }

    private FileSummary? TrySummarize(string id)
    {
        try
        {
            using var reader = new SessionReader(id, FilePath(id), Layer.None);
            return new FileSummary(reader.Header, reader.Seconds());
        }
        catch (Exception error) when (error is InputException or DiskException)
        {
            // One unreadable file must not hide the other sessions. Opening the session gives the reason.
            return null;
        }
    }

    private sealed record FileSummary(SessionHeader Header, double Seconds);
}
