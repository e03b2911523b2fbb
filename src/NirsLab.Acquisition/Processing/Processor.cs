using System.Threading.Channels;
using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Detectors;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Runs the quality checks, pipelines, detector and decoder separately from the recorder, so that a slow or failing
/// stage never loses a raw sample.
/// </summary>
internal sealed class Processor
{
    private const long QueuedValuesWhenBusy = 1_000_000;
    private const long MaxQueuedValues = 16_000_000;
    private const string CalibrationAlarm =
        "The detector is waiting: its opening rest was flat or mostly missing. It calibrates on a later rest instead. "
        + "Check the optodes.";

    // A response is taken to have faded this long after its task.
    private const double RecoverySeconds = 8;

    private static readonly TimeSpan MaxStall = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MaxWaitAtShutdown = TimeSpan.FromSeconds(2);

    private readonly Channel<(int Stream, SampleBlock Block)> _queue =
        System.Threading.Channels.Channel.CreateUnbounded<(int, SampleBlock)>(new() { SingleReader = true });
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
    private readonly Func<double, double, IEnumerable<Marker>> _cuesIn;
    private readonly OrderedDictionary<int, LiveQuality> _qualityByStream = [];
    private Task _completion = Task.CompletedTask;
    private long _queuedValues;
    private volatile bool _stopped;

    public Processor(
        ProcessingChain chain,
        DeviceSet devices,
        Recorder? recorder,
        SessionEventLog eventLog,
        AlarmBoard alarms,
        Func<double, double, IEnumerable<Marker>> cuesIn
    )
    {
        Detector = chain.Detector;
        _recorder = recorder;
        _alarms = alarms;
        _cuesIn = cuesIn;

        StreamProcessor? CreateFor(int? stream, string consequenceOfFailure)
        {
            if (stream is not { } index)
            {
                return null;
            }

            var quality = new LiveQuality(devices.Streams[index], eventLog, alarms, recorder);
            return new StreamProcessor(index, chain, devices, quality, error =>
                Raise(AlarmKind.Processing, consequenceOfFailure, error)
            );
        }

        Optical = CreateFor(ProcessingChain.OpticalIn(devices.Streams), "Hemoglobin, the map and the detector are off");
        Eeg = CreateFor(ProcessingChain.EegIn(devices.Streams), "Filtered EEG is off");
        Streams = [.. new[] { Optical, Eeg }.OfType<StreamProcessor>()];
        foreach (var stream in Streams)
        {
            _qualityByStream.Add(stream.StreamIndex, stream.Quality);
        }

        // Further EEG devices have no pipeline, but their electrodes need checking as much.
        foreach (var (index, stream) in devices.Streams.Index())
        {
            if (stream.Kind == StreamKind.Eeg && index != Eeg?.StreamIndex)
            {
                _qualityByStream.Add(index, new LiveQuality(WithDistinctNames(stream), eventLog, alarms, recorder));
            }
        }

        if (Optical?.History is { } hemoglobin)
        {
            Scores = AttachDetector(Optical, hemoglobin.Stream, devices.Montage);
        }

        if (chain.Decoder is not null)
        {
            void OnDecoderFailed(Exception error) => Raise(AlarmKind.Decoder, "The decoder is off", error);

            Decoder = new LiveDecoder(chain, devices, cuesIn, recorder, alarms, OnDecoderFailed);
        }
    }

    public SlopeDetector Detector { get; }

    public LiveDecoder? Decoder { get; }

    public StreamProcessor? Optical { get; }

    public StreamProcessor? Eeg { get; }

    /// <summary>These are the optical and the EEG processor, where the session has such streams.</summary>
    public IReadOnlyList<StreamProcessor> Streams { get; }

    /// <summary>This holds the detector's recent scores. It is null when the detector is off.</summary>
    public TraceHistory? Scores { get; }

    /// <summary>These follow the quality of the optical stream and of every EEG stream.</summary>
    public IEnumerable<LiveQuality> Qualities => _qualityByStream.Values;

    /// <summary>This is true while so much is queued that a sped-up device should wait.</summary>
    public bool IsBusy => !_stopped && Interlocked.Read(ref _queuedValues) > QueuedValuesWhenBusy;

    /// <summary>Starts working through the queue in the background.</summary>
    public void Start() => _completion = Task.Run(ProcessAsync);

    public void Add(int stream, SampleBlock block)
    {
        // With skipped blocks the results could not be reproduced offline, so processing stops if it falls too far
        // behind.
        if (!_stopped && Interlocked.Add(ref _queuedValues, block.Values.Length) > MaxQueuedValues)
        {
            Stop(new InputException("Processing cannot keep up with the device."));
        }

        _queue.Writer.TryWrite((stream, block));
    }

    /// <summary>Takes no more blocks, and waits for those in the queue for as long as it shrinks.</summary>
    /// <param name="stopWaiting">Cuts the wait short, as when the server shuts down.</param>
    public async Task FinishAsync(Task stopWaiting)
    {
        _queue.Writer.TryComplete();
        var queuedBefore = long.MaxValue;
        while (!stopWaiting.IsCompleted && Interlocked.Read(ref _queuedValues) < queuedBefore)
        {
            queuedBefore = Interlocked.Read(ref _queuedValues);
            await Task.WhenAny(_completion, stopWaiting, Task.Delay(MaxStall));
        }

        await Task.WhenAny(_completion, Task.Delay(MaxWaitAtShutdown));
        if (!_completion.IsCompleted)
        {
            Stop(new InputException("Processing had not caught up when the session was closed."));
        }
    }

    /// <summary>Returns a listener whose failure raises an alarm, and stops nothing else.</summary>
    /// <param name="consequence">What the alarm says is lost, such as "The t-map is off".</param>
    public Action<T> Isolated<T>(string consequence, Action<T> listener) =>
        IsolatedListener.Of(listener, error => Raise(AlarmKind.Processing, consequence, error));

    private TraceHistory? AttachDetector(StreamProcessor optical, StreamInfo hemoglobin, Montage montage)
    {
        try
        {
            var detector = Detector.Start(hemoglobin, montage, IsInOrJustAfterTask);
            var slope = new Core.Channel(new LabelKey("slope"), "SD");
            var scores = new TraceHistory(hemoglobin with { Kind = StreamKind.Aux, Channels = [slope] });
            void Detect(SampleBlock block)
            {
                var decisions = detector.Process(block);
                _recorder?.Add(decisions);
                _alarms.Set(AlarmKind.Detector, detector, detector.CalibrationFailed ? CalibrationAlarm : null);

                double[] times = [.. decisions.Select(decision => decision.TimeSeconds)];
                double[] values = [.. decisions.Select(decision => decision.Score)];
                scores.Append(new SampleBlock(times, values, channelCount: 1));
            }

            optical.Listen(Isolated<SampleBlock>("The detector is off", Detect));
            return scores;
        }
        catch (InputException error)
        {
            Raise(AlarmKind.Detector, "The detector is off", error);
            return null;
        }
    }

    private bool IsInOrJustAfterTask(double seconds)
    {
        var latestTask = _cuesIn(double.NegativeInfinity, seconds).LastOrDefault();
        return seconds < latestTask?.OnsetSeconds + latestTask?.DurationSeconds + RecoverySeconds;
    }

    /// <summary>Adds the stream's name to each electrode that shares its name with another device's.</summary>
    private StreamInfo WithDistinctNames(StreamInfo stream)
    {
        var takenNames = Qualities.SelectMany(quality => quality.SiteNames).ToHashSet();
        Core.Channel Distinct(Core.Channel channel) =>
            takenNames.Contains(channel.Name)
                ? new Core.Channel(new LabelKey($"{channel.Name} ({stream.Name})"), channel.Unit)
                : channel;

        return stream with
        {
            Channels = [.. stream.Channels.Select(Distinct)],
        };
    }

    private async Task ProcessAsync()
    {
        try
        {
            await foreach (var (stream, block) in _queue.Reader.ReadAllAsync())
            {
                Interlocked.Add(ref _queuedValues, -block.Values.Length);
                if (!_stopped)
                {
                    Take(stream, Masked(stream, block));
                }
            }

            Optical?.Finish();
            Eeg?.Finish();
            Decoder?.Finish();
        }
        catch (Exception error)
        {
            Stop(error);
        }
    }

    private SampleBlock Masked(int stream, SampleBlock block) =>
        _qualityByStream.TryGetValue(stream, out var quality) ? quality.Masked(block) : block;

    private void Take(int stream, SampleBlock masked)
    {
        Optical?.Take(stream, masked);
        Eeg?.Take(stream, masked);
        Decoder?.Take(stream, masked);
    }

    private void Stop(Exception error)
    {
        _stopped = true;
        _queue.Writer.TryComplete();
        Raise(AlarmKind.Processing, "Quality checks and all processing are off", error);
    }

    private void Raise(AlarmKind kind, string consequence, Exception error)
    {
        var ending = _recorder is null ? "." : "; raw recording goes on.";
        _alarms.Raise(kind, consequence, $"{Causes.Sentence(error)} {consequence}{ending}", error);
    }
}
