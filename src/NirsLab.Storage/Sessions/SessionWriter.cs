using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>The only writer of a session file. It holds the lock that tells others the session is alive.</summary>
internal sealed class SessionWriter : IDisposable
{
    private readonly IDisposable? _lock;
    private readonly IReadOnlyList<StreamInfo> _streams;

    // Copies, in lists that are used again: blocks held for this long would wait for a full collection.
    private readonly (List<double> Times, List<double> Values)[] _notInOverview;

    internal SessionWriter(string id, string path, SessionHeader header, IDisposable? sessionLock)
    {
        Id = id;
        _lock = sessionLock;
        _streams = header.Streams;
        _notInOverview = [.. header.Streams.Select(_ => (new List<double>(), new List<double>()))];
        Connection = SessionFile.Connect(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            // FULL makes each commit survive a power cut, not only a crash.
            Connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;");
            using var transaction = Connection.BeginTransaction();
            SessionFile.CreateTables(Connection);
            Connection.Execute(
                "INSERT INTO session VALUES ($1, $2)",
                StoredJson.Write(header),
                nameof(SessionState.Running)
            );
            transaction.Commit();
        }
        catch
        {
            Connection.Dispose();
            throw;
        }
    }

    public string Id { get; }

    internal SqliteConnection Connection { get; }

    /// <summary>Stores all of the batch or none of it.</summary>
    public void Append(SessionBatch batch)
    {
        using var transaction = Connection.BeginTransaction();
        var summarised = _notInOverview
            .Index()
            .Where(own => own.Item.Times is [var first, .., var last] && last - first >= Overview.RowSeconds)
            .ToList();
        summarised.ForEach(own =>
            Overview.Write(
                Connection,
                own.Index,
                CollectionsMarshal.AsSpan(own.Item.Times),
                CollectionsMarshal.AsSpan(own.Item.Values),
                _streams[own.Index].RateHz
            )
        );
        foreach (var stream in batch.Blocks.GroupBy(entry => entry.Stream, entry => entry.Block))
        {
            var block = SampleBlock.Concat([.. stream], stream.First().ChannelCount);
            Connection.Execute(
                "INSERT INTO blocks VALUES ($1, $2, $3, $4, $5, $6)",
                stream.Key,
                block.TimesSeconds[0],
                block.TimesSeconds[^1],
                Bytes(block.TimesSeconds),
                block.DeviceTimesSeconds is { } stamps ? Bytes(stamps) : DBNull.Value,
                Bytes(block.Values)
            );
        }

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

        transaction.Commit();

        // Only now, since a batch that fails is tried again.
        summarised.ForEach(own => Array.ForEach([own.Item.Times, own.Item.Values], list => list.Clear()));
        batch.Blocks.ForEach(entry => _notInOverview[entry.Stream].Times.AddRange(entry.Block.TimesSeconds));
        batch.Blocks.ForEach(entry => _notInOverview[entry.Stream].Values.AddRange(entry.Block.Values));
    }

    public void Dispose()
    {
        Connection.Dispose();
        _lock?.Dispose();
    }

    internal void SetState(SessionState state) => Connection.Execute("UPDATE session SET state = $1", state.ToString());

    private static byte[] Bytes(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
