namespace NirsLab.Signal;

/// <summary>
/// A live pipeline on one of a session's streams. It gives the same result in whichever order the streams' blocks
/// arrive.
/// </summary>
public sealed class PacedPipeline
{
    // A block waits at most this long for the accelerometer. Older accelerometer samples count as missing anyway, so
    // the result still matches offline processing.
    private const double MaxWaitSeconds = 2;

    private readonly Queue<SampleBlock> _waiting = new();
    private readonly int _stream;
    private readonly MotionTrack? _motion;
    private readonly double _motionStepSeconds;

    public PacedPipeline(
        Pipeline pipeline,
        IReadOnlyList<StreamInfo> streams,
        int stream,
        Montage montage,
        double? ageYears
    )
    {
        var context = new StageContext(montage) { AgeYears = ageYears, Motion = MotionTrack.Among(streams) };
        _stream = stream;
        Run = pipeline.Start(streams[stream], context);
        _motion = context.Motion?.IsUsed == true ? context.Motion : null;
        _motionStepSeconds = _motion is null ? 0 : 1 / streams[_motion.Stream].RateHz;
    }

    public PipelineRun Run { get; }

    /// <summary>The callback that receives each processed block. The block is valid only during the call.</summary>
    public Action<SampleBlock>? Processed { get; set; }

    /// <summary>Takes any stream's block, and passes over those that it does not need.</summary>
    public void Take(int stream, SampleBlock block)
    {
        if (stream == _stream)
        {
            _waiting.Enqueue(block);
        }
        else if (stream == _motion?.Stream)
        {
            _motion.Append(block);
        }

        Drain(stream == _stream ? block.TimesSeconds[^1] : double.NegativeInfinity);
    }

    public void Finish() => Drain(double.PositiveInfinity);

    /// <summary>Processes the waiting blocks that are ready.</summary>
    private void Drain(double newestSeconds)
    {
        while (_waiting.TryPeek(out var block) && IsReady(block, newestSeconds))
        {
            var processed = Run.Process(_waiting.Dequeue());
            if (processed.SampleCount > 0)
            {
                Processed?.Invoke(processed);
            }
        }
    }

    /// <summary>
    /// Returns whether a block may be processed. A stage that reads the accelerometer must have all of it up to the
    /// block's end, or the result would depend on which stream arrived first.
    /// </summary>
    private bool IsReady(SampleBlock block, double newestSeconds)
    {
        if (_motion is null)
        {
            return true;
        }

        var endSeconds = block.TimesSeconds[^1];
        var hasMotion = _motion.LatestSeconds + (0.5 * _motionStepSeconds) >= endSeconds;
        var hasWaitedTooLong = newestSeconds - endSeconds > MaxWaitSeconds;
        return hasMotion || hasWaitedTooLong;
    }
}
