using System.Threading.Channels;
using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Detectors;

namespace NirsLab.Acquisition.Processing;

/// <summary>Runs quality, pipelines, the detector and the decoder beside the recorder, so that neither a slow nor a failing stage costs a raw sample.</summary>
internal sealed class Processor
{
    private const long BusyValues = 1_000_000;
    private const long QueueLimitValues = 16_000_000;

    private readonly Channel<(int Stream, SampleBlock Block)> _queue =
        System.Threading.Channels.Channel.CreateUnbounded<(int, SampleBlock)>(new() { SingleReader = true });
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
    private readonly Task _completion;
    private long _queuedValues;
    private volatile bool _stopped;

    public Processor(
        ProcessingChain chain,
        DeviceSet devices,
        Recorder? recorder,
        Journal journal,
        AlarmBoard alarms,
        Func<double, double, IEnumerable<Marker>> cuesIn
    )
    {
        Detector = chain.Detector;
        _recorder = recorder;
        _alarms = alarms;
        Optical = LaneFor(ProcessingChain.OpticalIn(devices.Streams), "Hemoglobin, the map and the detector are off");
        Eeg = LaneFor(ProcessingChain.EegIn(devices.Streams), "Filtered EEG is off");
        Lanes = [.. new[] { Optical, Eeg }.OfType<Lane>()];
        Scores = Optical?.History is { } hemoglobin ? StartDetector(Optical, hemoglobin.Stream, devices.Montage) : null;
        Decoder = chain.Decoder is null
            ? null
            : new LiveDecoder(chain, devices, cuesIn, recorder, alarms, error => Raise("The decoder is off", error));
        _completion = Task.Run(ProcessAsync);

        Lane? LaneFor(int? stream, string consequence) =>
            stream is { } index
                ? new Lane(
                    index,
                    chain,
                    devices,
                    new QualityWatch(devices.Streams[index], journal, alarms, recorder),
                    error => Raise(consequence, error)
                )
                : null;
    }

    public SlopeDetector Detector { get; }

    public LiveDecoder? Decoder { get; }

    public Lane? Optical { get; }

    public Lane? Eeg { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    public TraceHistory? Scores { get; }

    public bool IsBusy => !_stopped && Interlocked.Read(ref _queuedValues) > BusyValues;

    public void Add(int stream, SampleBlock block)
    {
        // Skipping blocks would give results that no offline run repeats, so falling too far behind ends processing.
        if (!_stopped && Interlocked.Add(ref _queuedValues, block.Values.Length) > QueueLimitValues)
        {
            Stop(new InputException("Processing cannot keep up with the device."));
        }

        _queue.Writer.TryWrite((stream, block));
    }

    public Task FinishAsync()
    {
        _queue.Writer.TryComplete();
        return _completion;
    }

    private TraceHistory? StartDetector(Lane lane, StreamInfo hemoglobin, Montage montage)
    {
        try
        {
            var detector = Detector.Start(hemoglobin, montage);
            var scores = new TraceHistory(
                hemoglobin with
                {
                    Kind = StreamKind.Aux,
                    Channels = [new(new LabelKey("slope"), "SD")],
                }
            );
            lane.Listen(block =>
            {
                var decisions = detector.Process(block);
                _recorder?.Add(decisions);
                _alarms.Set(
                    detector,
                    detector.CalibrationFailed
                        ? "The detector is off: its opening rest was flat or mostly missing. Check the optodes."
                        : null
                );
                scores.Append(
                    new SampleBlock(
                        [.. decisions.Select(decision => decision.TimeSeconds)],
                        [.. decisions.Select(decision => decision.Score)],
                        1
                    )
                );
            });
            return scores;
        }
        catch (InputException error)
        {
            Raise("The detector is off", error);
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
                    Take(
                        stream,
                        stream == Optical?.Stream ? Optical.Quality.Masked(block)
                            : stream == Eeg?.Stream ? Eeg.Quality.Masked(block)
                            : block
                    );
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
        Raise("Quality checks and all processing are off", error);
    }

    private void Raise(string consequence, Exception error) =>
        _alarms.Raise(
            consequence,
            $"{error.Message.TrimEnd('.')}. {consequence}{(_recorder is null ? "." : "; raw recording goes on.")}",
            error
        );
}
