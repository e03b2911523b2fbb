using System.Diagnostics;

namespace NirsLab.Signal;

/// <param name="BudgetShare">Its computing time, as a share of the length of the signal that it has processed.</param>
internal sealed record StageLoad(string Title, double BudgetShare, double DelaySeconds);

/// <summary>A pipeline at work on one stream. It keeps state, so one thread feeds it, in order.</summary>
internal sealed class PipelineRun
{
    private readonly List<(Stage Stage, int InputChannelCount, StageRun Run)> _steps = [];
    private readonly long[] _ticks;
    private readonly double _inputRateHz;
    private long _samples;

    internal PipelineRun(IReadOnlyList<Stage> stages, StreamInfo input, StageContext context)
    {
        Output = input;
        _inputRateHz = input.RateHz;
        _ticks = new long[stages.Count];
        foreach (var stage in stages)
        {
            try
            {
                _steps.Add((stage, Output.Channels.Count, stage.Start(Output, context)));
                Output = _steps[^1].Run.Output;
            }
            catch (Exception exception) when (exception is not InputException)
            {
                throw new StageException(stage, exception);
            }
        }
    }

    public StreamInfo Output { get; }

    /// <summary>May be read from any thread.</summary>
    public IReadOnlyList<StageLoad> Loads() =>
        [
            .. _steps.Select(
                (step, index) =>
                    new StageLoad(
                        step.Stage.Title,
                        _samples == 0 ? 0 : (double)_ticks[index] / Stopwatch.Frequency / (_samples / _inputRateHz),
                        step.Run.DelaySeconds
                    )
            ),
        ];

    /// <summary>The result holds until the next call only.</summary>
    /// <exception cref="StageException">A stage threw.</exception>
    public SampleBlock Process(SampleBlock block)
    {
        // The first block pays for compiling the stages, which says nothing about their steady cost.
        var counts = _samples > 0;
        _samples += block.SampleCount;
        for (var index = 0; index < _steps.Count; index++)
        {
            var (stage, inputChannelCount, run) = _steps[index];
            var began = Stopwatch.GetTimestamp();
            try
            {
                // Read at the wrong width, a block would give plausible numbers for the wrong channels.
                if (block.ChannelCount != inputChannelCount)
                {
                    throw new ArgumentException(
                        $"It expected {inputChannelCount} channels, but was given {block.ChannelCount}."
                    );
                }

                block = run.Process(block);
                if (block.ChannelCount != run.Output.Channels.Count)
                {
                    throw new InvalidOperationException(
                        $"It announced {run.Output.Channels.Count} channels, but gave {block.ChannelCount}."
                    );
                }
            }
            catch (Exception exception)
            {
                throw new StageException(stage, exception);
            }

            _ticks[index] += counts ? Stopwatch.GetTimestamp() - began : 0;
        }

        return block;
    }
}
