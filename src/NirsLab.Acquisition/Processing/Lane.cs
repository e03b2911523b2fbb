using NirsLab.Acquisition.Feed;
using NirsLab.Signal;

namespace NirsLab.Acquisition;

/// <summary>One stream's way through its mask and its pipeline. When the pipeline fails, quality is still followed.</summary>
internal sealed class Lane
{
    // Longer than a motion sample stays fresh, so a block that stops waiting reads what an offline run would.
    private const double LongestWaitSeconds = 2;

    private readonly Queue<SampleBlock> _waiting = new();
    private readonly PipelineRun? _pipeline;
    private readonly MotionTrack? _motion;
    private readonly double _motionStepSeconds;
    private readonly Action<Exception> _fail;
    private bool _failed;

    public Lane(int stream, ProcessingChain chain, DeviceSet devices, QualityWatch quality, Action<Exception> fail)
    {
        (Stream, Quality, _fail) = (stream, quality, fail);
        try
        {
            var context = chain.ContextOf(devices);
            _pipeline = chain.For(devices.Streams, stream)!.Start(devices.Streams[stream], context);
            _motion = context.Motion?.IsUsed == true ? context.Motion : null;
            _motionStepSeconds = _motion is null ? 0 : 1 / devices.Streams[_motion.Stream].RateHz;
            History = new TraceHistory(_pipeline.Output);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    public int Stream { get; }

    public QualityWatch Quality { get; }

    /// <summary>Null when the pipeline could not start.</summary>
    public TraceHistory? History { get; }

    /// <summary>Given each processed block, which holds only during the call.</summary>
    public Action<SampleBlock>? Processed { get; set; }

    public IReadOnlyList<StageLoad> Loads() => _pipeline?.Loads() ?? [];

    public void Take(int stream, SampleBlock block)
    {
        if (stream == Stream)
        {
            _waiting.Enqueue(Quality.Masked(block));
        }
        else if (stream == _motion?.Stream)
        {
            _motion.Append(block);
        }

        var newest = stream == Stream ? block.TimesSeconds[^1] : double.NegativeInfinity;
        Drain(seconds => _motion is null || _motion.LatestSeconds + (0.5 * _motionStepSeconds) >= seconds || newest - seconds > LongestWaitSeconds);
    }

    public void Finish() => Drain(_ => true);

    public void Fail(Exception error)
    {
        _failed = true;
        _fail(error);
    }

    /// <summary>A stage that reads the accelerometer must have all of it up to a block's end, or the result would depend on which arrived first.</summary>
    private void Drain(Func<double, bool> isReady)
    {
        while (_waiting.TryPeek(out var block) && isReady(block.TimesSeconds[^1]))
        {
            _waiting.Dequeue();
            try
            {
                if (!_failed)
                {
                    var processed = _pipeline!.Process(block);
                    History!.Append(processed);
                    Processed?.Invoke(processed);
                }
            }
            catch (Exception error)
            {
                Fail(error);
            }
        }
    }
}
