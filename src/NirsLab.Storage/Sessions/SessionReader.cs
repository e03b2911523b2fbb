using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Reads a session file as it was when opened, even while it is being recorded.</summary>
internal sealed class SessionReader : IDisposable
{
    private readonly string _id;
    private readonly string _path;
    private readonly SqliteConnection _connection;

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

        // Opened for writing, though it never writes, so that SQLite can replay its log after a crash.
        _connection = Guarded(() => SessionFile.Connect(path, SqliteOpenMode.ReadWrite));
        try
        {
            (Header, State) = Guarded(ReadHeader);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SessionHeader Header { get; }

    public Layer Layer { get; }

    internal SessionState State { get; }

    private int MainStream => Math.Max(0, Header.Streams.ToList().FindIndex(stream => stream.IsOptical));

    /// <summary>From the main stream's first sample to the end of its last.</summary>
    public double Seconds() =>
        MainSpan() is var (first, last) ? last - first + (1 / Header.Streams[MainStream].RateHz) : 0;

    /// <summary>When the main stream's first sample came, on the session clock.</summary>
    public double FirstSeconds() => MainSpan()?.First ?? 0;

    public IReadOnlyList<SessionEvent> Events() =>
        [
            .. Layer.Over(
                Query("SELECT body FROM events ORDER BY onset, rowid", row =>
                    StoredJson.Read<SessionEvent>(row.GetString(0))
                )
            ),
        ];

    public IReadOnlyList<QualityReport> Quality() =>
        Query("SELECT body FROM quality ORDER BY rowid", row => StoredJson.Read<QualityReport>(row.GetString(0)));

    public IReadOnlyList<MaskChange> Masks() =>
        [.. Events().OfType<MaskEvent>().Select(mask => new MaskChange(mask.OnsetSeconds, mask.Site, mask.IsMasked))];

    /// <summary>The markers that an analysis may take for trials: not the cues that were cut short or not shown, nor those that touch a bad span.
    /// Beside a protocol an operator's marker is a remark, unless it has been amended to one of the conditions.</summary>
    public IReadOnlyList<Marker> Trials()
    {
        var bad = Layer.BadSpans;
        var conditions = Header.Protocol?.Conditions;
        bool IsRemark(SessionEvent entry) =>
            entry is MarkerEvent { IsOperators: true } marker
            && conditions is [_, ..]
            && !conditions.Any(condition => condition.Name == marker.Label);
        return
        [
            .. Events()
                .Where(entry =>
                    entry is not (CueEvent { CutShort: true } or CueEvent { NotShown: true }) && !IsRemark(entry)
                )
                .Select(entry => entry.AsMarker())
                .OfType<Marker>()
                .Where(trial =>
                    !bad.Any(span =>
                        span.From <= trial.OnsetSeconds + trial.DurationSeconds && span.To > trial.OnsetSeconds
                    )
                ),
        ];
    }

    /// <summary>What analyses work on: NaN in whatever is marked bad, and only <see cref="Trials"/> as markers.</summary>
    public Recording ReadForAnalysis() => Layer.Blanked(ReadRecording()) with { Markers = Trials() };

    /// <summary>For drawing: over a long stretch, each short interval's extremes stand in for its samples, unless they are wanted whole.</summary>
    public (double[] Times, double[][] Columns) Window(
        int stream,
        int[] columns,
        double fromSeconds,
        double toSeconds,
        bool isWhole = false
    ) =>
        Guarded(() =>
            Overview.Read(_connection, stream, Header.Streams[stream], columns, fromSeconds, toSeconds, isWhole)
        );

    /// <summary>For the catalog: the share of judged windows that were not bad, and the decoder's balanced accuracy.</summary>
    internal (double? Quality, double? Accuracy) Figures() =>
        (
            Quality().SelectMany(report => report.Sites).Average(site => (double?)(site.Grade == Grade.Bad ? 0 : 1)),
            Header.Decoder is { IsOnTrainingData: false } use
                ? RunningScore.Of(use.Decoder.Design, DecoderDecisions())?.Balanced
                : null
        );

    public IReadOnlyList<DecoderDecision> DecoderDecisions() =>
        DecoderDecision.InOrder(
            Query("SELECT body FROM decoded", row => StoredJson.Read<DecoderDecision>(row.GetString(0)))
        );

    public IReadOnlyList<FeedbackSample> Feedback() =>
        Query("SELECT body FROM feedback ORDER BY rowid", row => StoredJson.Read<FeedbackSample>(row.GetString(0)));

    public IReadOnlyList<Decision> Decisions() =>
        Query("SELECT time, score, label FROM decisions ORDER BY rowid", row => new Decision(
            row.GetDouble(0),
            row.GetDouble(1),
            row.GetString(2)
        ));

    /// <summary>The raw samples, with cues and markers. Notes are left out, since they are free text about a person.
    /// The samples stay on disk, and can be read after this reader is closed.</summary>
    public Recording ReadRecording()
    {
        var streams = Header.Streams.Select(ReadStream).Where(stream => stream.TimesSeconds.Length > 0).ToList();
        if (streams.Count == 0)
        {
            throw new InputException($"Session {_id} holds no samples: it ended before its device sent any.");
        }

        // A cue is stored with its planned length, which a crash may have cut.
        var end = streams.Max(stream => stream.EndSeconds);
        var markers = Events()
            .Where(entry => entry is not CueEvent || entry.OnsetSeconds < end)
            .Select(entry =>
                entry is CueEvent cue
                    ? cue with
                    {
                        DurationSeconds = Math.Min(cue.DurationSeconds, end - cue.OnsetSeconds),
                    }
                    : entry
            )
            .Select(entry => entry.AsMarker());
        return new Recording(streams, Header.Montage, [.. markers.OfType<Marker>()])
        {
            StartedUtc = Header.IsStartUnknown ? null : Header.StartedUtc,
            Notices = Header.Notices,
        };
    }

    public void Dispose() => _connection.Dispose();

    private static double[] Doubles(SqliteDataReader row, int column) =>
        MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(column)).ToArray();

    private (SessionHeader, SessionState) ReadHeader()
    {
        _connection.Execute("PRAGMA query_only = ON; BEGIN;");
        if (Query("PRAGMA user_version", row => row.GetInt32(0))[0] > SessionFile.FormatVersion)
        {
            throw new InputException($"Session {_id} was written by a newer NirsLab. Update NirsLab to open it.");
        }

        return Query("SELECT header, state FROM session", row =>
            (StoredJson.Read<SessionHeader>(row.GetString(0)), Enum.Parse<SessionState>(row.GetString(1)))
        )[0];
    }

    private (double First, double Last)? MainSpan() =>
        Query<(double, double)?>(
            """
            SELECT (SELECT first_time FROM blocks WHERE stream = $1 ORDER BY last_time LIMIT 1),
                   (SELECT max(last_time) FROM blocks WHERE stream = $1)
            """,
            row => row.IsDBNull(0) ? null : (row.GetDouble(0), row.GetDouble(1)),
            MainStream
        )[0];

    private RecordedStream ReadStream(StreamInfo info, int index)
    {
        var rows = Query(
            "SELECT rowid, times FROM blocks WHERE stream = $1 ORDER BY rowid",
            row => (Id: row.GetInt64(0), Times: Doubles(row, 1)),
            index
        );
        var lastId = rows.Count == 0 ? 0 : rows[^1].Id;
        return new RecordedStream(info, [.. rows.SelectMany(row => row.Times)], () =>
            ReadBlocks(index, info.Channels.Count, lastId)
        );
    }

    private IEnumerable<SampleBlock> ReadBlocks(int stream, int channelCount, long lastId)
    {
        using var connection = Guarded(() => SessionFile.Connect(_path, SqliteOpenMode.ReadWrite));

        // The plus keeps SQLite from going by the time index, and then sorting every sample.
        using var command = connection.Command(
            "SELECT times, samples FROM blocks WHERE +stream = $1 AND rowid <= $2 ORDER BY rowid",
            stream,
            lastId
        );
        using var row = Guarded(command.ExecuteReader);
        while (
            Guarded(() => row.Read() ? new SampleBlock(Doubles(row, 0), Doubles(row, 1), channelCount) : null)
                is { } block
        )
        {
            yield return block;
        }
    }

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) =>
        Guarded(() => _connection.Query(sql, read, values));

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is SqliteException or JsonException or ArgumentException)
        {
            throw new InputException(
                $"The file of session {_id} is damaged ({error.Message}). Restore it from a backup.",
                error
            );
        }
    }
}
