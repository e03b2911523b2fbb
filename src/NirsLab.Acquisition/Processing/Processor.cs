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
        "The detector is off: its opening rest was flat or mostly missing. Check the optodes.";

    private readonly Channel<(int Stream, SampleBlock Block)> _queue =
        System.Threading.Channels.Channel.CreateUnbounded<(int, SampleBlock)>(new() { SingleReader = true });
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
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

    /// <summary>Takes no more blocks, and completes once those in the queue are processed.</summary>
    public Task FinishAsync()
    {
        _queue.Writer.TryComplete();
        return _completion;
    }

    private TraceHistory? AttachDetector(StreamProcessor optical, StreamInfo hemoglobin, Montage montage)
    {
        try
        {
            var detector = Detector.Start(hemoglobin, montage);
            var slope = new Core.Channel(new LabelKey("slope"), "SD");
            var scores = new TraceHistory(hemoglobin with { Kind = StreamKind.Aux, Channels = [slope] });
            optical.Listen(block =>
            {
                var decisions = detector.Process(block);
                _recorder?.Add(decisions);
                _alarms.Set(AlarmKind.Detector, detector, detector.CalibrationFailed ? CalibrationAlarm : null);

                double[] times = [.. decisions.Select(decision => decision.TimeSeconds)];
                double[] values = [.. decisions.Select(decision => decision.Score)];
                scores.Append(new SampleBlock(times, values, channelCount: 1));
            });
            return scores;
        }
        catch (InputException error)
        {
            Raise(AlarmKind.Detector, "The detector is off", error);
            return null;
        }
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

    private SampleBlock Masked(int stream, SampleBlock block)
    {
        if (stream == Optical?.StreamIndex)
        {
            return Optical.Quality.Masked(block);
        }

        if (stream == Eeg?.StreamIndex)
        {
            return Eeg.Quality.Masked(block);
        }

        return block;
    }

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
        _alarms.Raise(kind, consequence, $"{error.Message.TrimEnd('.')}. {consequence}{ending}", error);
    }
}
