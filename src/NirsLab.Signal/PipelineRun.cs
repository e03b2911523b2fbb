using System.Diagnostics;

namespace NirsLab.Signal;

/// <summary>Runs a pipeline on one stream. It keeps state, so blocks must come in order, from one thread.</summary>
public sealed class PipelineRun
{
    private readonly List<Step> _steps = [];
    private readonly long[] _ticks;
    private readonly double _inputRateHz;
    private readonly CancellationToken _cancellation;
    private long _sampleCount;

    internal PipelineRun(IReadOnlyList<Stage> stages, StreamInfo input, StageContext context)
    {
        Output = input;
        _inputRateHz = input.RateHz;
        _cancellation = context.Cancellation;
        _ticks = new long[stages.Count];
        foreach (var stage in stages)
        {
            _cancellation.ThrowIfCancellationRequested();
            try
            {
                var run = stage.Start(Output, context);
                _steps.Add(new Step(stage, Output.Channels.Count, run));
                Output = run.Output;
            }
            catch (Exception exception) when (exception is not InputException)
            {
                throw Failure(stage, exception);
            }
        }
    }

    public StreamInfo Output { get; }

    /// <summary>Returns each stage's cost and delay. It may be called from any thread.</summary>
    public IReadOnlyList<StageLoad> Loads() => [.. _steps.Select(LoadOf)];

    /// <summary>Passes a block through every stage. The result is valid only until the next call.</summary>
    /// <exception cref="StageException">A stage threw.</exception>
    /// <exception cref="OperationCanceledException">The context's token was cancelled.</exception>
    public SampleBlock Process(SampleBlock block)
    {
        // The first block is not timed, since it includes the time to compile the stages.
        var isTimed = _sampleCount > 0;
        _sampleCount += block.SampleCount;
        for (var index = 0; index < _steps.Count; index++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var step = _steps[index];
            var began = Stopwatch.GetTimestamp();
            try
            {
                block = step.Process(block);
            }
            catch (Exception exception)
            {
                throw Failure(step.Stage, exception);
            }

            if (isTimed)
            {
                _ticks[index] += Stopwatch.GetTimestamp() - began;
            }
        }

        return block;
    }

    private static bool IsCancellation(Exception exception)
    {
        if (exception is AggregateException bundle)
        {
            return bundle.InnerExceptions.All(IsCancellation);
        }

        return exception is OperationCanceledException;
    }

    /// <summary>
    /// Returns the exception to throw for one that a stage threw. A cancellation that nobody requested counts as a
    /// failure of the stage.
    /// </summary>
    private Exception Failure(Stage stage, Exception exception)
    {
        if (_cancellation.IsCancellationRequested && IsCancellation(exception))
        {
            return new OperationCanceledException(_cancellation);
        }

        return new StageException(stage, exception);
    }

    private StageLoad LoadOf(Step step, int index)
    {
        var computingSeconds = (double)_ticks[index] / Stopwatch.Frequency;
        var signalSeconds = _sampleCount / _inputRateHz;
        var budgetShare = signalSeconds == 0 ? 0 : computingSeconds / signalSeconds;
        return new StageLoad(step.Stage.Title, budgetShare, step.Run.DelaySeconds);
    }

    /// <summary>One running stage, with the number of channels that it was started for.</summary>
    private sealed record Step(Stage Stage, int InputChannelCount, StageRun Run)
    {
        public SampleBlock Process(SampleBlock block)
        {
            // Read at the wrong width, a block would give plausible numbers for the wrong channels.
            if (block.ChannelCount != InputChannelCount)
            {
                throw new ArgumentException(
                    $"It expected {InputChannelCount} channels, but was given {block.ChannelCount}."
                );
            }

            var output = Run.Process(block);
            if (output.ChannelCount != Run.Output.Channels.Count)
            {
                throw new InvalidOperationException(
                    $"It announced {Run.Output.Channels.Count} channels, but gave {output.ChannelCount}."
                );
            }

            return output;
        }
    }
}
