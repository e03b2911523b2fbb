using System.Threading.Channels;
using NirsLab.Acquisition.Feed;
using NirsLab.Analysis;
using NirsLab.Signal;

namespace NirsLab.Acquisition;

/// <summary>Runs the pipeline and detector beside the recorder, so that neither a slow nor a failing stage costs a raw sample.</summary>
internal sealed class Processor
{
    private const long BusyValues = 1_000_000;
    private const long QueueLimitValues = 16_000_000;

    private readonly Channel<SampleBlock> _queue = System.Threading.Channels.Channel.CreateUnbounded<SampleBlock>(new() { SingleReader = true });
    private readonly ProcessingChain _chain;
    private readonly PipelineRun _pipeline;
    private readonly SlopeDetectorRun _detector;
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
    private readonly Task _completion;
    private long _queuedValues;
    private volatile bool _stopped;

    private Processor(ProcessingChain chain, DeviceSet devices, Recorder? recorder, AlarmBoard alarms)
    {
        (_chain, _recorder, _alarms) = (chain, recorder, alarms);
        _pipeline = chain.Pipeline.Start(devices.Streams[chain.Stream], devices.Montage);
        _detector = chain.Detector.Start(_pipeline.Output, devices.Montage);
        Hemoglobin = new TraceHistory(_pipeline.Output);
        Scores = new TraceHistory(_pipeline.Output with { Kind = StreamKind.Aux, Channels = [new(new LabelKey("slope"), "SD")] });
        _completion = Task.Run(ProcessAsync);
    }

    public SlopeDetector Detector => _chain.Detector;

    public TraceHistory Hemoglobin { get; }

    public TraceHistory Scores { get; }

    public bool IsBusy => !_stopped && Interlocked.Read(ref _queuedValues) > BusyValues;

    /// <summary>Null, with an alarm, when the chain does not fit the data.</summary>
    public static Processor? TryStart(ProcessingChain chain, DeviceSet devices, Recorder? recorder, AlarmBoard alarms)
    {
        try
        {
            return new Processor(chain, devices, recorder, alarms);
        }
        catch (Exception error)
        {
            alarms.Raise(chain, Explain(error.Message, recorder), error);
            return null;
        }
    }

    public void Add(int stream, SampleBlock block)
    {
        if (stream != _chain.Stream || _stopped)
        {
            return;
        }

        // Skipping blocks would give results that no offline run repeats, so falling too far behind ends processing.
        if (Interlocked.Add(ref _queuedValues, block.Values.Length) > QueueLimitValues)
        {
            Stop(new InputException("Processing cannot keep up with the device."));
        }

        _queue.Writer.TryWrite(block);
    }

    public Task FinishAsync()
    {
        _queue.Writer.TryComplete();
        return _completion;
    }

    private static string Explain(string cause, Recorder? recorder) =>
        $"{cause.TrimEnd('.')}. Hemoglobin, the map and the detector are off" + (recorder is null ? "." : "; raw recording goes on.");

    private async Task ProcessAsync()
    {
        try
        {
            await foreach (var block in _queue.Reader.ReadAllAsync())
            {
                Interlocked.Add(ref _queuedValues, -block.Values.Length);
                if (!_stopped)
                {
                    Process(block);
                }
            }
        }
        catch (Exception error)
        {
            Stop(error);
        }
    }

    private void Process(SampleBlock block)
    {
        var hemoglobin = _pipeline.Process(block);
        Hemoglobin.Append(hemoglobin);
        var decisions = _detector.Process(hemoglobin);
        _recorder?.Add(decisions);
        _alarms.Set(_detector, _detector.CalibrationFailed ? "The detector is off: its opening rest was flat or mostly missing. Check the optodes." : null);
        Scores.Append(new SampleBlock([.. decisions.Select(decision => decision.TimeSeconds)], [.. decisions.Select(decision => decision.Score)], 1));
    }

    private void Stop(Exception error)
    {
        _stopped = true;
        _queue.Writer.TryComplete();
        _alarms.Raise(_chain, Explain(error.Message, _recorder), error);
    }
}
