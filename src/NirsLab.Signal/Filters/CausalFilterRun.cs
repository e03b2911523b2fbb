namespace NirsLab.Signal;

/// <summary>Filters forwards only, each channel starting in steady state at its first good sample.</summary>
internal sealed class CausalFilterRun(StreamInfo stream, Biquad[] sections) : StageRun
{
    private readonly BiquadCascade[] _filters = [.. stream.Channels.Select(_ => new BiquadCascade(sections))];
    private readonly double[] _lastGood = [.. stream.Channels.Select(_ => double.NaN)];

    public override StreamInfo Output => stream;

    public override SampleBlock Process(SampleBlock block)
    {
        var result = OutputFor(block);
        var filtered = result.Values;
        for (var row = 0; row < filtered.Length; row += _filters.Length)
        {
            for (var channel = 0; channel < _filters.Length; channel++)
            {
                filtered[row + channel] = Next(_filters[channel], ref _lastGood[channel], block.Values[row + channel]);
            }
        }

        return result;
    }

    private static double Next(BiquadCascade filter, ref double lastGood, double value)
    {
        var started = !double.IsNaN(lastGood);
        if (double.IsFinite(value))
        {
            if (!started)
            {
                filter.Settle(value);
            }

            lastGood = value;
            return filter.Next(value);
        }

        // The last good value stands in, so that the filter keeps time while the signal is away.
        if (started)
        {
            filter.Next(lastGood);
        }

        return double.NaN;
    }
}
