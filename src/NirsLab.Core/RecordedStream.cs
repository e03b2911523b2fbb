using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Core;

/// <summary>
/// Holds a stream's samples, in memory or left on disk. Code that may be given a long recording should read it through
/// <see cref="Blocks"/>.
/// </summary>
public sealed record RecordedStream
{
    /// <summary>A block of this many values takes 2 MB, which is a good size.</summary>
    [Experimental(Unpromised.Member)]
    public const int ValuesPerBlock = 1 << 18;

    private readonly Func<IEnumerable<SampleBlock>> _blocks;
    private readonly Lazy<SampleBlock> _samples;

    public RecordedStream(StreamInfo info, SampleBlock samples)
    {
        Info = info;
        TimesSeconds = samples.TimesSeconds;
        _blocks = () => Pieces(samples);
        _samples = new(samples);
    }

    /// <param name="blocks">Reads all samples in order, a little at a time, each time that it is called.</param>
    /// <param name="whole">Reads all samples at once, where that is faster than joining the blocks.</param>
    public RecordedStream(
        StreamInfo info,
        double[] timesSeconds,
        Func<IEnumerable<SampleBlock>> blocks,
        Func<SampleBlock>? whole = null
    )
    {
        Info = info;
        TimesSeconds = timesSeconds;
        _blocks = blocks;
        whole ??= () => Load(info, timesSeconds, blocks());
        _samples = new Lazy<SampleBlock>(whole);
    }

    public StreamInfo Info { get; init; }

    public double[] TimesSeconds { get; }

    /// <summary>This holds all samples at once. The first use loads them.</summary>
    public SampleBlock Samples => _samples.Value;

    /// <summary>This is when the last sample's period ends.</summary>
    public double EndSeconds => TimesSeconds.Length == 0 ? 0 : TimesSeconds[^1] + (1 / Info.RateHz);

    [Experimental(Unpromised.Member)]
    public IEnumerable<SampleBlock> Blocks() => _blocks();

    /// <summary>
    /// Returns the samples like <see cref="Blocks"/>, except that samples already in memory come as one uncopied block.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public IEnumerable<SampleBlock> BlocksWithoutCopying() => _samples.IsValueCreated ? [Samples] : Blocks();

    /// <summary>Reads some channels whole, without loading the others.</summary>
    internal double[][] Columns(int[] channels)
    {
        var columns = Array.ConvertAll(channels, _ => new double[TimesSeconds.Length]);
        var first = 0;
        foreach (var block in Blocks())
        {
            for (var place = 0; place < channels.Length; place++)
            {
                block.Column(channels[place]).CopyTo(columns[place], first);
            }

            first += block.SampleCount;
        }

        return columns;
    }

    public void Deconstruct(out StreamInfo info, out SampleBlock samples)
    {
        info = Info;
        samples = Samples;
    }

    public override string ToString() => $"{Info.Name}, {TimesSeconds.Length} samples";

    private static IEnumerable<SampleBlock> Pieces(SampleBlock samples)
    {
        var samplesPerBlock = Math.Max(1, ValuesPerBlock / Math.Max(1, samples.ChannelCount));
        for (var start = 0; start < samples.SampleCount; start += samplesPerBlock)
        {
            var count = Math.Min(samplesPerBlock, samples.SampleCount - start);
            yield return count == samples.SampleCount ? samples : samples.Slice(start, count);
        }
    }

    private static SampleBlock Load(StreamInfo info, double[] timesSeconds, IEnumerable<SampleBlock> blocks)
    {
        var count = (long)timesSeconds.Length * info.Channels.Count;
        if (count > Array.MaxLength)
        {
            throw new InputException($"The stream \"{info.Name}\" is too long to hold in memory.");
        }

        var values = LargeArray.ToFill((int)count);
        var filled = 0;
        foreach (var block in blocks)
        {
            block.Values.CopyTo(values, filled);
            filled += block.Values.Length;
        }

        if (filled != count)
        {
            throw new InputException($"The stream \"{info.Name}\" has changed since it was opened.");
        }

        return new SampleBlock(timesSeconds, values, info.Channels.Count);
    }
}
