namespace NirsLab.Signal;

/// <summary>Filters a whole recording forwards and then backwards, with the padding of SciPy's <c>sosfiltfilt</c>.</summary>
internal sealed class ZeroPhaseFilterRun(StreamInfo stream, Biquad[] sections) : StageRun
{
    public override StreamInfo Output => stream;

    public override SampleBlock Process(SampleBlock block)
    {
        var count = block.SampleCount;
        if (count == 0)
        {
            return block;
        }

        // A recording shorter than the usual padding is padded with as much as it has.
        var padding = Math.Min(3 * ((2 * sections.Length) + 1), count - 1);
        var padded = new double[count + (2 * padding)].AsSpan();
        var signal = padded.Slice(padding, count);
        var filter = new BiquadCascade(sections);
        var filtered = new double[block.Values.Length];
        for (var channel = 0; channel < block.ChannelCount; channel++)
        {
            for (var sample = 0; sample < count; sample++)
            {
                signal[sample] = block[sample, channel];
            }

            if (TryBridgeMissing(signal))
            {
                MirrorThroughEnds(padded, padding);
                filter.Filter(padded);
                padded.Reverse();
                filter.Filter(padded);
                padded.Reverse();
            }

            for (var sample = 0; sample < count; sample++)
            {
                filtered[(sample * block.ChannelCount) + channel] = double.IsFinite(block[sample, channel]) ? signal[sample] : double.NaN;
            }
        }

        return new SampleBlock(block.TimesSeconds, filtered, block.ChannelCount);
    }

    /// <summary>Draws straight lines across missing values, and level ones to the ends. False if every value is missing.</summary>
    private static bool TryBridgeMissing(Span<double> signal)
    {
        var lastGood = -1;
        for (var sample = 0; sample < signal.Length; sample++)
        {
            if (!double.IsFinite(signal[sample]))
            {
                continue;
            }

            for (var missing = lastGood + 1; missing < sample; missing++)
            {
                signal[missing] = lastGood < 0
                    ? signal[sample]
                    : double.Lerp(signal[lastGood], signal[sample], (double)(missing - lastGood) / (sample - lastGood));
            }

            lastGood = sample;
        }

        if (lastGood < 0)
        {
            return false;
        }

        signal[lastGood..].Fill(signal[lastGood]);
        return true;
    }

    // Mirroring through the end points continues both the level and the slope.
    private static void MirrorThroughEnds(Span<double> padded, int padding)
    {
        var (first, last) = (padding, padded.Length - padding - 1);
        for (var step = 1; step <= padding; step++)
        {
            padded[first - step] = (2 * padded[first]) - padded[first + step];
            padded[last + step] = (2 * padded[last]) - padded[last - step];
        }
    }
}
