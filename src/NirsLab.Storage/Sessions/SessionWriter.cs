using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// The only writer of a session's file. It holds the lock that tells other processes that the session is alive.
/// </summary>
public sealed class SessionWriter : IDisposable
{
    // Damage anywhere in a row loses all of it, so rows are kept small.
    private const int MaxValuesPerRow = 8192;

    private readonly IDisposable? _lock;
    private readonly PendingOverview[] _pendingOverviews;
    private readonly GapFinder[] _gapFinders;
    private readonly RunningTimeFile? _runningTime;
    private double _ranSeconds;

    internal SessionWriter(string id, string path, SessionHeader header, IDisposable? sessionLock = null)
    {
        Id = id;
        _lock = sessionLock;
        _pendingOverviews = [.. header.Streams.Select((info, stream) => new PendingOverview(stream, info.RateHz))];
        _gapFinders = [.. header.Streams.Select((info, stream) => new GapFinder(stream, info.RateHz))];
        Connection = SessionFile.Connect(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            WriteHeader(header);

            // Only a live session, which holds a lock, can lose what it has not stored yet.
            _runningTime = sessionLock is null ? null : new RunningTimeFile(path);
        }
        catch
        {
            Connection.Dispose();
            throw;
        }
    }

    public string Id { get; }

    internal SqliteConnection Connection { get; }

    /// <summary>Notes how long the session has run, so that what is never stored counts as missing.</summary>
    public void NoteRunningTime(double seconds)
    {
        _ranSeconds = seconds;
        _runningTime?.Write(seconds);
    }

    /// <summary>Stores all of the batch or none of it.</summary>
    public void Append(SessionBatch batch)
    {
        var fullOverviews = Array.FindAll(_pendingOverviews, pending => pending.FillsARow);
        using (var transaction = Connection.BeginTransaction())
        {
            foreach (var pending in fullOverviews)
            {
                InsertOverview(pending);
            }

            foreach (var blocks in batch.Blocks.GroupBy(entry => entry.Stream, entry => entry.Block))
            {
                InsertSamples(blocks.Key, SampleBlock.Concat([.. blocks], blocks.First().ChannelCount));
            }

            InsertEventsAndResults(batch);
            transaction.Commit();
        }

        // Memory changes only after the commit, since a batch that fails is tried again.
        foreach (var pending in fullOverviews)
        {
            pending.Clear();
        }

        foreach (var (stream, block) in batch.Blocks)
        {
            _pendingOverviews[stream].Add(block);
            _gapFinders[stream] = _gapFinders[stream].After(block.TimesSeconds);
        }
    }

    public void Dispose()
    {
        Connection.Dispose();
        _runningTime?.Dispose();
        _lock?.Dispose();
    }

    internal void DeleteRunningTime() => RunningTimeFile.Delete(Connection.DataSource);

    /// <summary>Stores how the session ended, and when.</summary>
    /// <param name="knownEndSeconds">A time until which the session ran, besides what was noted and stored.</param>
    /// <param name="damage">Says what happened, if this file was salvaged from a damaged one.</param>
    internal void Close(SessionState state, double knownEndSeconds = 0, string? damage = null)
    {
        var latestSampleEnd = _gapFinders.Max(finder => finder.LatestSeconds + (1 / finder.RateHz)) ?? 0;
        double[] ends = [knownEndSeconds, _ranSeconds, latestSampleEnd];
        Connection.Execute(
            "UPDATE session SET state = $1, ran_seconds = $2, damage = $3",
            state.ToString(),
            ends.Max(),
            (object?)damage ?? DBNull.Value
        );
    }

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private void WriteHeader(SessionHeader header)
    {
        // FULL makes each commit survive a power cut, not only a crash.
        Connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;");
        using var transaction = Connection.BeginTransaction();
        SessionFile.CreateTables(Connection);
        Connection.Execute(
            "INSERT INTO session VALUES ($1, $2, 0, NULL)",
            StoredJson.Write(header),
            nameof(SessionState.Running)
        );
        transaction.Commit();
    }

    private void InsertOverview(PendingOverview pending)
    {
        var overview = pending.Reduce();
        Connection.Execute(
            "INSERT INTO overview VALUES ($1, $2, $3, $4, $5)",
            pending.Stream,
            overview.TimesSeconds[0],
            pending.LastSeconds,
            Bytes(overview.TimesSeconds),
            Bytes(overview.Values)
        );
    }

    private void InsertSamples(int stream, SampleBlock block)
    {
        var samplesPerRow = Math.Max(1, MaxValuesPerRow / block.ChannelCount);
        for (var start = 0; start < block.SampleCount; start += samplesPerRow)
        {
            var count = Math.Min(samplesPerRow, block.SampleCount - start);
            InsertRow(stream, count == block.SampleCount ? block : block.Slice(start, count));
        }

        foreach (var gap in _gapFinders[stream].GapsIn(block.TimesSeconds))
        {
            Connection.Execute("INSERT INTO gaps VALUES ($1, $2, $3)", stream, gap.FromSeconds, gap.ToSeconds);
        }
    }

    private void InsertRow(int stream, SampleBlock block)
    {
        object deviceTimes = block.DeviceTimesSeconds is { } stamps ? Bytes(stamps) : DBNull.Value;
        var times = Bytes(block.TimesSeconds);
        var samples = Bytes(block.Values);
        Connection.Execute(
            "INSERT INTO blocks VALUES ($1, $2, $3, $4, $5, $6, $7)",
            stream,
            block.TimesSeconds[0],
            block.TimesSeconds[^1],
            times,
            deviceTimes,
            samples,
            BlockRow.ChecksumOf(times, samples)
        );
    }

    private void InsertEventsAndResults(SessionBatch batch)
    {
        foreach (var entry in batch.Events)
        {
            Connection.Execute(
                "INSERT INTO events VALUES ($1, $2, $3) ON CONFLICT (id) DO UPDATE SET onset = $2, body = $3",
                entry.Id,
                entry.OnsetSeconds,
                StoredJson.Write(entry)
            );
        }

        foreach (var report in batch.Quality)
        {
            Connection.Execute("INSERT INTO quality VALUES ($1, $2)", report.Seconds, StoredJson.Write(report));
        }

        foreach (var decision in batch.Decoded)
        {
            Connection.Execute("INSERT INTO decoded VALUES ($1, $2)", decision.Seconds, StoredJson.Write(decision));
        }

        foreach (var sample in batch.Feedback)
        {
            Connection.Execute("INSERT INTO feedback VALUES ($1, $2)", sample.Seconds, StoredJson.Write(sample));
        }

        foreach (var decision in batch.Decisions)
        {
            Connection.Execute(
                "INSERT INTO decisions VALUES ($1, $2, $3)",
                decision.TimeSeconds,
                decision.Score,
                decision.Label
            );
        }
    }

    /// <summary>The samples of one stream that are stored, but are not yet in the overview table.</summary>
    private sealed class PendingOverview(int stream, double rateHz)
    {
        // The samples are copied into lists that are used again. If the blocks themselves were kept for this long, only
        // a full garbage collection would free them.
        private readonly List<double> _times = [];
        private readonly List<double> _values = [];

        public int Stream => stream;

        public double LastSeconds => _times[^1];

        public bool FillsARow => _times.Count > 1 && LastSeconds - _times[0] >= Overview.RowSeconds;

        public void Add(SampleBlock block)
        {
            _times.AddRange(block.TimesSeconds);
            _values.AddRange(block.Values);
        }

        public Overview Reduce() =>
            Overview.Of(CollectionsMarshal.AsSpan(_times), CollectionsMarshal.AsSpan(_values), rateHz);

        public void Clear()
        {
            _times.Clear();
            _values.Clear();
        }
    }
}
