using System.Globalization;
using System.Runtime.CompilerServices;
using NirsLab.Acquisition.Processing;
using NirsLab.Devices;
using NirsLab.Signal.Layouts;

namespace NirsLab.Acquisition.Feed;

/// <summary>
/// Streams a live session's recent signals to its viewers. Only a read position is kept for each viewer. So a viewer
/// who joins late catches up, and a stalled one uses no memory and skips what is no longer kept.
/// </summary>
public sealed class LiveFeed
{
    private static readonly TimeSpan MinFrameInterval = TimeSpan.FromMilliseconds(5);

    // A frame is sent even with no new data, which keeps the time axis moving between a slow instrument's samples.
    private static readonly TimeSpan MaxFrameInterval = TimeSpan.FromMilliseconds(50);

    private readonly Processor _processor;
    private readonly LiveGlm? _glm;
    private readonly SessionEventLog _eventLog;
    private readonly Func<double> _nowSeconds;
    private readonly Func<bool> _hasEnded;

    internal LiveFeed(
        DeviceSet devices,
        Processor processor,
        LiveGlm? glm,
        SessionEventLog eventLog,
        Func<double> nowSeconds,
        Func<bool> hasEnded
    )
    {
        _processor = processor;
        _glm = glm;
        _eventLog = eventLog;
        _nowSeconds = nowSeconds;
        _hasEnded = hasEnded;
        Montage = devices.Montage;
        Notices = devices.Notices;
        List<TraceHistory> histories = [.. devices.Streams.Select(stream => new TraceHistory(stream))];
        if (processor.Eeg?.History is { } filteredEeg)
        {
            histories.Add(filteredEeg);
        }

        Raw = histories;
        Views = [.. Raw.Select((history, index) => (history.Stream, IsFiltered: index >= devices.Streams.Count))];
        Layout = Hemoglobin is null ? null : HeadLayout.Of(Montage, Hemoglobin.Pairs());
    }

    /// <summary>Besides hemoglobin, a viewer can watch each device stream, and the EEG after its pipeline.</summary>
    public IReadOnlyList<(StreamInfo Stream, bool IsFiltered)> Views { get; }

    /// <summary>This is null when nothing is being turned into concentrations.</summary>
    public StreamInfo? Hemoglobin => _processor.Optical?.History?.Stream;

    /// <summary>These are the conditions for which a live t-map is being fitted.</summary>
    public IReadOnlyList<string> Conditions => _glm?.Conditions ?? [];

    public Montage Montage { get; }

    public HeadLayout? Layout { get; }

    public IReadOnlyList<string> Notices { get; }

    internal IReadOnlyList<TraceHistory> Raw { get; }

    /// <summary>Returns the row in which a channel is drawn, and its name within that row.</summary>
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

    /// <summary>Yields the recent history, and then what is new, until the session ends.</summary>
    /// <param name="rawStream">The one of <see cref="Views"/> to send as well, if any.</param>
    public async IAsyncEnumerable<LiveFrame> WatchAsync(
        int? rawStream,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var traces = TracesFor(rawStream);
        var wakeup = new Wakeup(MinFrameInterval, MaxFrameInterval);

        // Only new signals trigger a frame. The traces that are computed from them are sent in the same frames.
        var signals = traces.Where(trace => trace.Key is "hemoglobin" or "raw").Select(trace => trace.Value).ToList();
        foreach (var history in signals)
        {
            history.Grown += wakeup.Set;
        }
        try
        {
            await foreach (var frame in FramesAsync(traces, wakeup, cancellation))
            {
                yield return frame;
            }
        }
        finally
        {
            foreach (var history in signals)
            {
                history.Grown -= wakeup.Set;
            }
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
            var hasEnded = _hasEnded();
            var chunks = new List<TraceChunk>();
            var isBehind = false;
            foreach (var (key, history) in traces)
            {
                var read = history.ReadFrom(positions[key]);
                positions[key] = read.Next;
                isBehind |= read.HasMore;
                if (read.Times.Length > 0)
                {
                    chunks.Add(new TraceChunk(key, read.Times, read.Values));
                }
            }

            var revisionNow = _eventLog.Revision;
            var markers = revisionNow == revision ? null : RecentMarkers();
            revision = revisionNow;
            yield return new LiveFrame(_nowSeconds(), setup, chunks, markers);

            // Only the first frame carries the setup.
            setup = null;
            if (hasEnded && !isBehind)
            {
                yield break;
            }

            cancellation.ThrowIfCancellationRequested();
            if (!isBehind)
            {
                await wakeup.WaitAsync(cancellation);
            }
        }
    }

    private Dictionary<string, TraceHistory> TracesFor(int? rawStream)
    {
        var traces = new Dictionary<string, TraceHistory>();

        void AddIfPresent(string key, TraceHistory? history)
        {
            if (history is not null)
            {
                traces[key] = history;
            }
        }

        AddIfPresent("hemoglobin", _processor.Optical?.History);
        AddIfPresent("detector", _processor.Scores);
        AddIfPresent("decoder", _processor.Decoder?.Probabilities);
        AddIfPresent("model", _glm?.Values);

        if (rawStream is { } index)
        {
            if (index < 0 || index >= Raw.Count)
            {
                throw new InputException($"This run has no stream {index}.");
            }

            traces["raw"] = Raw[index];
        }

        return traces;
    }

    private LiveSetup SetupOf(Dictionary<string, TraceHistory> traces)
    {
        static TraceSetup Describe(TraceHistory history) =>
            new(history.PointsPerSecond, [.. history.Stream.Channels.Select(RowOf)]);

        var traceSetups = traces.ToDictionary(trace => trace.Key, trace => Describe(trace.Value));
        var detector = new DetectorSetup(_processor.Detector.ThresholdSd, _processor.Detector.CalibrationSeconds);
        var decoderSlides = _processor.Decoder?.Setup.StepSeconds is not null;
        return new LiveSetup(traceSetups, MapSetup.Of(Layout), detector, decoderSlides);
    }

    private List<Marker> RecentMarkers()
    {
        var since = _nowSeconds() - TraceHistory.KeptSeconds;
        var markers = _eventLog.Events().Select(entry => entry.AsMarker()).OfType<Marker>();
        return [.. markers.Where(marker => marker.OnsetSeconds + marker.DurationSeconds >= since)];
    }
}
