using System.Globalization;
using System.Runtime.CompilerServices;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Maps;
using NirsLab.Devices;

namespace NirsLab.Acquisition.Feed;

/// <summary>
/// A run's recent past for its viewers. Each viewer is only a position in that history, so one who joins late catches up,
/// and one who stalls costs no memory and skips what has scrolled away.
/// </summary>
internal sealed class LiveFeed
{
    // The longest keeps the time axis moving between a slow instrument's samples.
    private static readonly TimeSpan ShortestFrame = TimeSpan.FromMilliseconds(5),
        LongestFrame = TimeSpan.FromMilliseconds(50);

    private readonly Processor _processor;
    private readonly LiveModel? _model;
    private readonly Journal _journal;
    private readonly Func<double> _nowSeconds;
    private readonly Func<bool> _hasEnded;

    internal LiveFeed(
        DeviceSet devices,
        Processor processor,
        LiveModel? model,
        Journal journal,
        Func<double> nowSeconds,
        Func<bool> hasEnded
    )
    {
        _processor = processor;
        _model = model;
        _journal = journal;
        _nowSeconds = nowSeconds;
        _hasEnded = hasEnded;
        Montage = devices.Montage;
        Notices = devices.Notices;
        Raw =
        [
            .. devices.Streams.Select(stream => new TraceHistory(stream)),
            .. new[] { processor.Eeg?.History }.OfType<TraceHistory>(),
        ];
        Views = [.. Raw.Select((history, index) => (history.Stream, IsFiltered: index >= devices.Streams.Count))];
        Layout = Hemoglobin is null ? null : HeadLayout.Of(Montage, Hemoglobin.Pairs());
    }

    /// <summary>What can be watched besides hemoglobin: each device stream, and the EEG after its pipeline.</summary>
    public IReadOnlyList<(StreamInfo Stream, bool IsFiltered)> Views { get; }

    /// <summary>Null when nothing is being turned into concentrations.</summary>
    public StreamInfo? Hemoglobin => _processor.Optical?.History?.Stream;

    /// <summary>Those that have a live t-map.</summary>
    public IReadOnlyList<string> Conditions => _model?.Conditions ?? [];

    public Montage Montage { get; }

    public HeadLayout? Layout { get; }

    public IReadOnlyList<string> Notices { get; }

    internal IReadOnlyList<TraceHistory> Raw { get; }

    public static TraceChannel RowOf(Channel channel) =>
        channel.Key switch
        {
            HemoglobinKey key => new(key.Pair.ToString(), key.Chromophore.ToString().ToLowerInvariant(), channel.Unit),
            WavelengthKey key => new(
                key.Pair.ToString(),
                string.Create(CultureInfo.InvariantCulture, $"{key.WavelengthNm:0.##} nm"),
                channel.Unit
            ),
            _ => new(channel.Name, "", channel.Unit),
        };

    /// <summary>The recent history, then what is new, until the run ends.</summary>
    /// <param name="rawStream">The one of <see cref="Views"/> to send as well, if any.</param>
    public async IAsyncEnumerable<LiveFrame> WatchAsync(
        int? rawStream,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var traces = TracesFor(rawStream);
        var wakeup = new Wakeup(ShortestFrame, LongestFrame);

        // What is computed from the signals goes along with their frames.
        var signals = new[] { traces.GetValueOrDefault("hemoglobin"), traces.GetValueOrDefault("raw") }
            .OfType<TraceHistory>()
            .ToList();
        signals.ForEach(history => history.Grown += wakeup.Set);
        try
        {
            await foreach (var frame in FramesAsync(traces, wakeup, cancellation))
            {
                yield return frame;
            }
        }
        finally
        {
            signals.ForEach(history => history.Grown -= wakeup.Set);
        }
    }

    private async IAsyncEnumerable<LiveFrame> FramesAsync(
        Dictionary<string, TraceHistory> traces,
        Wakeup wakeup,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var positions = traces.Keys.ToDictionary(key => key, _ => 0L);
        var setup = SetupOf(traces);
        var revision = -1;
        while (true)
        {
            var ended = _hasEnded();
            var chunks = new List<TraceChunk>();
            var behind = false;
            foreach (var (key, history) in traces)
            {
                var read = history.ReadFrom(positions[key]);
                positions[key] = read.Next;
                behind |= read.HasMore;
                if (read.Times.Length > 0)
                {
                    chunks.Add(new TraceChunk(key, read.Times, read.Values));
                }
            }

            var changed = revision != (revision = _journal.Revision);
            yield return new LiveFrame(_nowSeconds(), setup, chunks, changed ? RecentMarkers() : null);
            setup = null;
            if (ended && !behind)
            {
                yield break;
            }

            cancellation.ThrowIfCancellationRequested();
            if (!behind)
            {
                await wakeup.WaitAsync(cancellation);
            }
        }
    }

    private Dictionary<string, TraceHistory> TracesFor(int? rawStream)
    {
        var traces = new Dictionary<string, TraceHistory>();
        foreach (
            var (key, history) in new[]
            {
                ("hemoglobin", _processor.Optical?.History),
                ("detector", _processor.Scores),
                ("decoder", _processor.Decoder?.Probabilities),
                ("model", _model?.Values),
            }.Where(trace => trace.Item2 is not null)
        )
        {
            traces[key] = history!;
        }

        if (rawStream is { } index)
        {
            traces["raw"] = Raw.ElementAtOrDefault(index)
                ?? throw new InputException($"This run has no stream {index}.");
        }

        return traces;
    }

    private LiveSetup SetupOf(Dictionary<string, TraceHistory> traces) =>
        new(
            traces.ToDictionary(
                trace => trace.Key,
                trace => new TraceSetup(trace.Value.PointsPerSecond, [.. trace.Value.Stream.Channels.Select(RowOf)])
            ),
            MapSetup.Of(Layout),
            new DetectorSetup(_processor.Detector.ThresholdSd, _processor.Detector.CalibrationSeconds),
            _processor.Decoder?.Use.StepSeconds is not null
        );

    private List<Marker> RecentMarkers()
    {
        var since = _nowSeconds() - TraceHistory.KeptSeconds;
        return
        [
            .. _journal
                .Events()
                .Select(entry => entry.AsMarker())
                .OfType<Marker>()
                .Where(marker => marker.OnsetSeconds + marker.DurationSeconds >= since),
        ];
    }
}
