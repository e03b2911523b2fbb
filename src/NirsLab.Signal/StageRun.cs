namespace NirsLab.Signal;

/// <summary>Runs one stage on one stream. It keeps state, so blocks must come in order, from one thread.</summary>
public abstract class StageRun
{
    private const int MaxReusedSampleCount = 256;
    private readonly SampleBlock?[] _reused = new SampleBlock?[MaxReusedSampleCount + 1];

    public abstract StreamInfo Output { get; }

    /// <summary>How late a signal in the band of interest comes out, such as a filter's group delay.</summary>
    public virtual double DelaySeconds => 0;

    /// <summary>
    /// Processes the next block, and never writes to it. The result is valid only until the next call, so that a live
    /// session allocates nothing. A whole-recording stage is given everything as one block.
    /// </summary>
    public abstract SampleBlock Process(SampleBlock block);

    /// <summary>
    /// Returns a block to fill, with the input's times and the output's channels. Its values are left over from an
    /// earlier call.
    /// </summary>
    protected SampleBlock OutputFor(SampleBlock input)
    {
        var output = OutputOf(input.SampleCount);
        input.TimesSeconds.CopyTo(output.TimesSeconds, 0);
        return output;
    }

    /// <summary>Returns a block whose times and values are both to be filled.</summary>
    protected SampleBlock OutputOf(int sampleCount)
    {
        if (sampleCount > MaxReusedSampleCount)
        {
            return NewBlock(sampleCount);
        }

        _reused[sampleCount] ??= NewBlock(sampleCount);
        return _reused[sampleCount]!;
    }

    private SampleBlock NewBlock(int sampleCount)
    {
        var channelCount = Output.Channels.Count;
        return new SampleBlock(new double[sampleCount], LargeArray.ToFill(sampleCount * channelCount), channelCount);
    }
}
