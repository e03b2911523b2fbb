namespace NirsLab.Signal;

/// <summary>A pipeline at work on one stream. It keeps state, so one thread feeds it, in order.</summary>
public sealed class PipelineRun
{
    private readonly List<(Stage Stage, int InputChannelCount, StageRun Run)> _steps = [];

    internal PipelineRun(IReadOnlyList<Stage> stages, StreamInfo input, Montage montage)
    {
        Output = input;
        foreach (var stage in stages)
        {
            var run = stage.Start(Output, montage);
            _steps.Add((stage, Output.Channels.Count, run));
            Output = run.Output;
        }
    }

    public StreamInfo Output { get; }

    /// <exception cref="StageException">A stage threw.</exception>
    public SampleBlock Process(SampleBlock block)
    {
        foreach (var (stage, inputChannelCount, run) in _steps)
        {
            try
            {
                // Read at the wrong width, a block would give plausible numbers for the wrong channels.
                if (block.ChannelCount != inputChannelCount)
                {
                    throw new ArgumentException($"It expected {inputChannelCount} channels, but was given {block.ChannelCount}.");
                }

                block = run.Process(block);
            }
            catch (Exception exception)
            {
                throw new StageException(stage, exception);
            }
        }

        return block;
    }
}
