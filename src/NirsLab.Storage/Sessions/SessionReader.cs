using Microsoft.Data.Sqlite;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Analysis.Sessions;
using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Reads a session's file as it was when it was opened, even while it is being recorded.</summary>
public sealed partial class SessionReader : IDisposable
{
    private readonly string _id;
    private readonly string _path;
    private readonly SqliteConnection _connection;
    private readonly double _notedSeconds;
    private int _formatVersion;

    internal SessionReader(string id, string path, Layer layer)
    {
        _id = id;
        _path = path;
        Layer = layer;
        if (!File.Exists(path))
        {
            throw new InputException(
                $"The file of session {id} is missing from the data folder. Restore it from a backup."
            );
        }

        // This is read before the samples, so that a running session never seems to lack those stored in between.
        _notedSeconds = RunningTimeFile.Read(path);
        _connection = Connect();
        try
        {
            (Header, State) = WithExplainedErrors(ReadHeader);
            Damage = _formatVersion == 1 ? null : Query("SELECT damage FROM session", row => row[0] as string)[0];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SessionHeader Header { get; }

    public Layer Layer { get; }

    /// <summary>The state that was last written to the file, which is still "running" after a crash.</summary>
    internal SessionState State { get; }

    /// <summary>Says what happened to the session's first file, if this one was salvaged from it.</summary>
    internal string? Damage { get; }

    // The main stream is the optical one if there is one, and otherwise the first.
    private int MainStream => Math.Max(0, Header.Streams.ToList().FindIndex(stream => stream.IsOptical));

    /// <summary>Returns the time from the main stream's first sample to the end of its last.</summary>
    public double Seconds()
    {
        var span = SampleTimesOf(MainStream);
        if (span is null)
        {
            return 0;
        }

        var samplePeriodSeconds = 1 / Header.Streams[MainStream].RateHz;
        return span.ToSeconds - span.FromSeconds + samplePeriodSeconds;
    }

    /// <summary>Returns the time of the main stream's first sample, on the session's clock.</summary>
    public double FirstSeconds() => SampleTimesOf(MainStream)?.FromSeconds ?? 0;

    /// <summary>
    /// Returns the session's events in order of time, with the reviewers' amendments and the missing signal.
    /// </summary>
    public IReadOnlyList<SessionEvent> Events()
    {
        var amended = Layer.ApplyTo(StoredEvents());
        return [.. Missing().ApplyTo(amended, MainStream).OrderBy(entry => entry.OnsetSeconds)];
    }

    public IReadOnlyList<QualityReport> Quality() =>
        QueryJson<QualityReport>("SELECT body FROM quality ORDER BY rowid");

    /// <summary>Returns each time at which live processing masked or unmasked a site.</summary>
    public IReadOnlyList<MaskChange> Masks()
    {
        var masks = Events().OfType<MaskEvent>();
        return [.. masks.Select(mask => new MaskChange(mask.OnsetSeconds, mask.Site, mask.IsMasked))];
    }

    /// <summary>Returns the decisions that the trained decoder made live.</summary>
    public IReadOnlyList<DecoderDecision> DecoderDecisions() =>
        DecoderDecision.InOrder(QueryJson<DecoderDecision>("SELECT body FROM decoded"));

    public IReadOnlyList<FeedbackSample> Feedback() =>
        QueryJson<FeedbackSample>("SELECT body FROM feedback ORDER BY rowid");

    /// <summary>Returns the decisions that the slope detector made live.</summary>
    public IReadOnlyList<Decision> Decisions() =>
        Query("SELECT time, score, label FROM decisions ORDER BY rowid", row => new Decision(
            row.GetDouble(0),
            row.GetDouble(1),
            row.GetString(2)
        ));

    /// <summary>Reads some channels of a stream between two times.</summary>
    /// <param name="isWhole">
    /// Whether every sample is needed. If not, each short interval's extremes stand in for a long window's samples.
    /// </param>
    public SignalWindow Window(int stream, int[] columns, double fromSeconds, double toSeconds, bool isWhole = false)
    {
        var window = new WindowReader(
            _connection,
            _id,
            _formatVersion,
            stream,
            Header.Streams[stream],
            columns,
            fromSeconds,
            toSeconds
        );
        return WithExplainedErrors<SignalWindow>(isWhole ? window.ReadSamples : window.ReadForDrawing);
    }

    /// <summary>
    /// Returns the raw samples, with the cues and markers. Notes are left out, since they are free text about a person.
    /// The samples stay on disk, and can be read after this reader is closed.
    /// </summary>
    public Recording ReadRecording()
    {
        var streams = Header.Streams.Select(ReadStream).Where(stream => stream.TimesSeconds.Length > 0).ToList();
        if (streams.Count == 0)
        {
            var reason = Damage is null ? "it ended before any was stored" : "none could be read from its damaged file";
            throw new InputException($"Session {_id} holds no samples: {reason}.");
        }

        var endSeconds = streams.Max(stream => stream.EndSeconds);
        var markers = Events().Select(entry => MarkerOf(entry, endSeconds)).OfType<Marker>();
        return new Recording(streams, Header.Montage, [.. markers])
        {
            StartedUtc = Header.IsStartUnknown ? null : Header.StartedUtc,
            Notices = Header.Notices,
        };
    }

    public void Dispose() => _connection.Dispose();

    /// <summary>Reads every row, and throws if any is not as it was written.</summary>
    internal void CheckEverything()
    {
        if (!WithExplainedErrors(() => DatabaseCheck.IsSound(_connection)))
        {
            throw Damaged(DamagedSessionException.BadStructure);
        }

        const int StreamField = 3;
        bool IsSound(SqliteDataReader row) =>
            Header.Streams.ElementAtOrDefault(row.GetInt32(StreamField)) is { } stream
            && BlockRow.IsSound(row, stream.Channels.Count);

        if (Query($"SELECT {BlockRow.Columns(_formatVersion)}, stream FROM blocks", IsSound).Contains(false))
        {
            throw Damaged(DamagedSessionException.BadChecksum);
        }

        // Reading these is their check.
        Events();
        Quality();
        DecoderDecisions();
        Feedback();
        Decisions();
    }

    private static Marker? MarkerOf(SessionEvent entry, double endSeconds)
    {
        if (entry is not CueEvent cue)
        {
            return entry.AsMarker();
        }

        if (cue.OnsetSeconds >= endSeconds)
        {
            return null;
        }

        // A cue is stored with its planned length, which a crash may have cut.
        var durationSeconds = Math.Min(cue.DurationSeconds, endSeconds - cue.OnsetSeconds);
        return cue.AsMarker() with { DurationSeconds = durationSeconds };
    }

    // The file is opened for writing, though nothing is written, so that SQLite can replay its log after a crash.
    private SqliteConnection Connect() =>
        WithExplainedErrors(() => SessionFile.Connect(_path, SqliteOpenMode.ReadWrite));

    private (SessionHeader Header, SessionState State) ReadHeader()
    {
        // The transaction stays open, so that every later read sees the file as it is now.
        _connection.Execute("PRAGMA query_only = ON; BEGIN;");
        _formatVersion = Query("PRAGMA user_version", row => row.GetInt32(0)).Single();
        if (_formatVersion > SessionFile.FormatVersion)
        {
            throw new InputException($"Session {_id} was written by a newer NirsLab. Update NirsLab to open it.");
        }

        var headers = QueryJson<SessionHeader>("SELECT header FROM session");
        var states = Query("SELECT state FROM session", row => row.GetString(0));
        if (headers.Count == 0 || !Enum.TryParse<SessionState>(states[0], out var state))
        {
            throw Damaged("it has no header");
        }

        return (headers[0], state);
    }

    /// <summary>Returns the times of a stream's first and last sample, or null if it has none.</summary>
    private StreamSpan? SampleTimesOf(int stream)
    {
        const string Sql = """
            SELECT (SELECT first_time FROM blocks WHERE stream = $1 ORDER BY last_time LIMIT 1),
                   (SELECT max(last_time) FROM blocks WHERE stream = $1)
            """;
        var spans = Query(
            Sql,
            row => row.IsDBNull(0) ? null : new StreamSpan(row.GetDouble(0), row.GetDouble(1)),
            stream
        );
        return spans.Single();
    }

    private List<SessionEvent> StoredEvents() =>
        QueryJson<SessionEvent>("SELECT body FROM events ORDER BY onset, rowid");

    private RecordedStream ReadStream(StreamInfo info, int stream)
    {
        const string Sql = "SELECT rowid, times FROM blocks WHERE stream = $1 ORDER BY rowid";
        var rows = Query(Sql, row => (Id: row.GetInt64(0), Times: BlockRow.Doubles(row, 1)), stream);
        var lastRowId = rows.Count == 0 ? 0 : rows[^1].Id;
        var times = rows.SelectMany(row => row.Times).ToArray();
        return new RecordedStream(info, times, () => ReadBlocks(stream, info.Channels.Count, lastRowId));
    }

    private IEnumerable<SampleBlock> ReadBlocks(int stream, int channelCount, long lastRowId)
    {
        // The plus in "+stream" keeps SQLite from using the time index, after which it would have to sort every block.
        var sql =
            $"SELECT {BlockRow.Columns(_formatVersion)} FROM blocks WHERE +stream = $1 AND rowid <= $2 ORDER BY rowid";
        using var connection = Connect();
        using var command = connection.Command(sql, stream, lastRowId);
        using var row = WithExplainedErrors(command.ExecuteReader);
        while (WithExplainedErrors(row.Read))
        {
            if (!BlockRow.IsSound(row, channelCount))
            {
                throw Damaged(DamagedSessionException.BadChecksum);
            }

            yield return BlockRow.Read(row, channelCount);
        }
    }

    private List<T> QueryJson<T>(string sql) => Query(sql, row => StoredJson.Read<T>(row.GetString(0)));

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) =>
        WithExplainedErrors(() => _connection.Query(sql, read, values));

    /// <summary>Reads something, and turns a failure into a message about the disk or the damaged file.</summary>
    private T WithExplainedErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            throw DiskFaults.Explain($"The file of session {_id} cannot be read", error);
        }
        catch (Exception error) when (SessionFile.IsUnreadableContent(error))
        {
            throw Damaged(DamagedSessionException.BadStructure, error);
        }
    }

    private DamagedSessionException Damaged(string how, Exception? cause = null) => new(_id, how, cause);
}
