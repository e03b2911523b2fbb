namespace NirsLab.Core;

/// <summary>
/// Holds consecutive samples of one stream. Its arrays are shared between readers, so nobody writes to a block once it
/// is handed on.
/// </summary>
public sealed class SampleBlock
{
    public SampleBlock(double[] timesSeconds, double[] values, int channelCount)
    {
        if (values.Length != (long)timesSeconds.Length * channelCount)
        {
            throw new ArgumentException(
                $"{timesSeconds.Length} samples of {channelCount} channels cannot be {values.Length} values.",
                nameof(values)
            );
        }

        TimesSeconds = timesSeconds;
        Values = values;
        ChannelCount = channelCount;
    }

    public double[] TimesSeconds { get; }

    /// <summary>
    /// The values are all channels of the first sample, then all of the second. NaN is a missing or flagged value.
    /// </summary>
    public double[] Values { get; }

    /// <summary>
    /// These are an instrument's own stamps, where <see cref="TimesSeconds"/> were worked out from them.
    /// </summary>
    public double[]? DeviceTimesSeconds { get; init; }

    public int ChannelCount { get; }

    public int SampleCount => TimesSeconds.Length;

    public double this[int sample, int channel] => Values[(sample * ChannelCount) + channel];

    public static SampleBlock Concat(IReadOnlyList<SampleBlock> blocks, int channelCount)
    {
        var times = new double[blocks.Sum(block => block.SampleCount)];
        var values = new double[checked(times.Length * channelCount)];
        var sample = 0;
        foreach (var block in blocks)
        {
            block.TimesSeconds.CopyTo(times, sample);
            block.Values.CopyTo(values, sample * channelCount);
            sample += block.SampleCount;
        }

        var hasStamps = blocks.Count > 0 && blocks.All(block => block.DeviceTimesSeconds is not null);
        return new SampleBlock(times, values, channelCount)
        {
            DeviceTimesSeconds = hasStamps ? [.. blocks.SelectMany(block => block.DeviceTimesSeconds!)] : null,
        };
    }

    public ReadOnlySpan<double> Row(int sample) => Values.AsSpan(sample * ChannelCount, ChannelCount);

    public double[] Column(int channel)
    {
        var column = new double[SampleCount];
        for (var sample = 0; sample < column.Length; sample++)
        {
            column[sample] = this[sample, channel];
        }

        return column;
    }

    public SampleBlock Slice(int start, int count) =>
        new(
            TimesSeconds.AsSpan(start, count).ToArray(),
            Values.AsSpan(start * ChannelCount, count * ChannelCount).ToArray(),
            ChannelCount
        )
        {
            DeviceTimesSeconds = DeviceTimesSeconds?[start..(start + count)],
        };

    /// <summary>Counts the samples before a time.</summary>
    public int CountBefore(double seconds)
    {
        var low = 0;
        var high = SampleCount;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (TimesSeconds[middle] < seconds)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
