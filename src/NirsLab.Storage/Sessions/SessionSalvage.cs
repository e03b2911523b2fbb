using Microsoft.Data.Sqlite;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// Replaces a damaged session file by a sound one that holds every row that can still be read. Samples that cannot be
/// read then count as missing. The damaged file is kept beside it, unchanged.
/// </summary>
internal sealed class SessionSalvage(string path, SqliteConnection damaged)
{
    // After each row that cannot be read, the search skips further ahead. This many tries pass over millions of rows.
    private const int MaxFailuresInARow = 10_000;
    private const int FailuresPerExtraRowSkipped = 16;

    private const int ValuesPerCommit = 1 << 20;

    /// <summary>
    /// Salvages a session, unless not even its header can be read. The caller must hold the session's lock.
    /// </summary>
    /// <param name="how">What is wrong with the file.</param>
    /// <param name="listedSeconds">The length that the catalog knows, since the file's own end may be lost.</param>
    public static bool TrySalvage(LabFolder folder, string path, string how, double listedSeconds)
    {
        using var scratch = folder.CreateScratch();
        var salvagedPath = scratch.PathOf("session.db");
        var asidePath = FreeAsidePath(path);
        var note =
            $"Its file was damaged ({how}), and was set aside as {Path.GetFileName(asidePath)}. "
            + "The session holds all that could still be read. Any other samples count as missing.";

        // SQLite writes to a file as it replays its log, so it is given a copy.
        var copyPath = scratch.PathOf("damaged.db");
        File.Copy(path, copyPath);
        if (File.Exists(path + "-wal"))
        {
            File.Copy(path + "-wal", copyPath + "-wal");
        }

        using (var damaged = SessionFile.Connect(copyPath, SqliteOpenMode.ReadWrite))
        {
            if (!new SessionSalvage(path, damaged).TryCopyTo(salvagedPath, note, listedSeconds))
            {
                return false;
            }
        }

        // The old log must not be replayed into the new file.
        if (File.Exists(path + "-wal"))
        {
            File.Move(path + "-wal", asidePath + "-wal");
        }

        File.Replace(salvagedPath, path, asidePath);
        return true;
    }

    private static string FreeAsidePath(string path)
    {
        var asidePath = Path.ChangeExtension(path, ".damaged");
        for (var number = 2; File.Exists(asidePath); number++)
        {
            asidePath = Path.ChangeExtension(path, $".damaged{number}");
        }

        return asidePath;
    }

    private static T Json<T>(SqliteDataReader row) => StoredJson.Read<T>(row.GetString(0));

    private static Decision DecisionOf(SqliteDataReader row) =>
        new(row.GetDouble(0), row.GetDouble(1), row.GetString(2));

    private static bool IsDamage(Exception error) =>
        SessionFile.IsUnreadableContent(error) && !DiskFaults.IsFileOrDatabaseFailure(error);

    private bool TryCopyTo(string salvagedPath, string note, double listedSeconds)
    {
        int formatVersion;
        try
        {
            // Without this, SQLite refuses a file whose end is cut off.
            damaged.Execute("PRAGMA writable_schema = ON");
            formatVersion = damaged.Query("PRAGMA user_version", row => row.GetInt32(0)).Single();
        }
        catch (Exception error) when (IsDamage(error))
        {
            return false;
        }

        if (Rows("session", "header", Json<SessionHeader>).FirstOrDefault() is not { } header)
        {
            return false;
        }

        using var writer = new SessionWriter(Path.GetFileNameWithoutExtension(path), salvagedPath, header);
        CopySamples(writer, header, formatVersion);
        CopyEventsAndResults(writer);

        var storedState = Rows("session", "state", row => row.GetString(0)).FirstOrDefault();
        var hadEnded = Enum.TryParse<SessionState>(storedState, out var state) && state != SessionState.Running;
        writer.Close(hadEnded ? state : SessionState.Interrupted, RanSeconds(formatVersion, listedSeconds), note);
        return true;
    }

    private void CopySamples(SessionWriter writer, SessionHeader header, int formatVersion)
    {
        const int StreamField = 3;
        const int DeviceTimesField = 4;

        (int Stream, SampleBlock Block)? ReadIfSound(SqliteDataReader row)
        {
            var stream = row.GetInt32(StreamField);
            var channelCount = header.Streams.ElementAtOrDefault(stream)?.Channels.Count;
            if (channelCount is null || !BlockRow.IsSound(row, channelCount.Value))
            {
                return null;
            }

            var block = BlockRow.Read(row, channelCount.Value);
            var deviceTimes = BlockRow.Doubles(row, DeviceTimesField);
            var stamped = new SampleBlock(block.TimesSeconds, block.Values, block.ChannelCount)
            {
                DeviceTimesSeconds = deviceTimes.Length == block.SampleCount ? deviceTimes : null,
            };
            return (stream, stamped);
        }

        var batch = new SessionBatch();
        var valueCount = 0;
        var columns = $"{BlockRow.Columns(formatVersion)}, stream, device_times";
        foreach (var row in Rows("blocks", columns, ReadIfSound).OfType<(int Stream, SampleBlock Block)>())
        {
            batch.Blocks.Add(row);
            valueCount += row.Block.Values.Length;
            if (valueCount > ValuesPerCommit)
            {
                writer.Append(batch);
                batch = new SessionBatch();
                valueCount = 0;
            }
        }

        writer.Append(batch);
    }

    private void CopyEventsAndResults(SessionWriter writer)
    {
        var batch = new SessionBatch();
        batch.Events.AddRange(Rows("events", "body", Json<SessionEvent>));
        batch.Quality.AddRange(Rows("quality", "body", Json<QualityReport>));
        batch.Decoded.AddRange(Rows("decoded", "body", Json<DecoderDecision>));
        batch.Feedback.AddRange(Rows("feedback", "body", Json<FeedbackSample>));
        batch.Decisions.AddRange(Rows("decisions", "time, score, label", DecisionOf));
        writer.Append(batch);
    }

    /// <summary>Returns when the session ended, from whatever still tells.</summary>
    private double RanSeconds(int formatVersion, double listedSeconds)
    {
        var notedSeconds = Math.Max(RunningTimeFile.Read(path), LatestIndexedSeconds());
        if (formatVersion > 1)
        {
            return Math.Max(notedSeconds, Rows("session", "ran_seconds", row => row.GetDouble(0)).FirstOrDefault());
        }

        // The catalog's length is counted from the first sample, which may lie before second 0.
        var firstSeconds = Rows("blocks", "first_time", row => row.GetDouble(0)).FirstOrDefault();
        return Math.Max(notedSeconds, listedSeconds + Math.Min(0, firstSeconds));
    }

    /// <summary>Returns the last sample's time from the index, which may have outlived the samples.</summary>
    private double LatestIndexedSeconds()
    {
        try
        {
            return damaged.Query("SELECT coalesce(max(last_time), 0) FROM blocks", row => row.GetDouble(0)).Single();
        }
        catch (Exception error) when (IsDamage(error))
        {
            return 0;
        }
    }

    /// <summary>Yields a table's rows in order, passing over those that cannot be read.</summary>
    private IEnumerable<T> Rows<T>(string table, string columns, Func<SqliteDataReader, T> read)
    {
        var sql = $"SELECT {columns}, rowid FROM {table} WHERE rowid >= $1 ORDER BY rowid LIMIT 1";
        var nextId = 0L;
        var failures = 0;
        while (failures < MaxFailuresInARow)
        {
            List<T> found;
            try
            {
                found = damaged.Query(sql, ReadAndAdvance, nextId);
            }
            catch (Exception error) when (IsDamage(error))
            {
                nextId += 1 + (failures / FailuresPerExtraRowSkipped);
                failures++;
                continue;
            }

            if (found.Count == 0)
            {
                yield break;
            }

            failures = 0;
            yield return found[0];
        }

        T ReadAndAdvance(SqliteDataReader row)
        {
            var value = read(row);
            nextId = Math.Max(nextId, row.GetInt64(row.FieldCount - 1)) + 1;
            return value;
        }
    }
}
