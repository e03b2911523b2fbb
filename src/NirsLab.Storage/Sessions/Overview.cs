using System.Numerics.Tensors;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// The lowest and highest values of each short interval of a stream. They are kept beside the samples, so that hours
/// can be drawn without reading every sample.
/// </summary>
/// <param name="TimesSeconds">
/// Two times for each interval: its start for the lowest values, and its middle for the highest.
/// </param>
/// <param name="Values">All channels' values at the first time, then at the second, and so on.</param>
internal sealed record Overview(double[] TimesSeconds, float[] Values)
{
    /// <summary>How much of a stream is gathered for one row of the overview table.</summary>
    public const double RowSeconds = 10;

    private const int IntervalsPerSecond = 8;
    private const int MinIntervalSamples = 16;

    /// <summary>Returns how many samples one interval stands for.</summary>
    public static int IntervalSamples(double rateHz) => (int)Math.Max(MinIntervalSamples, rateHz / IntervalsPerSecond);

    /// <summary>Reduces samples to their extremes.</summary>
    public static Overview Of(ReadOnlySpan<double> timesSeconds, ReadOnlySpan<double> samples, double rateHz)
    {
        var channelCount = samples.Length / timesSeconds.Length;
        var times = new List<double>();
        var values = new List<float>();
        var lowest = new double[channelCount];
        var highest = new double[channelCount];
        var start = 0;
        while (start < timesSeconds.Length)
        {
            var end = EndOfInterval(timesSeconds, start, rateHz);
            samples.Slice(start * channelCount, channelCount).CopyTo(lowest);
            samples.Slice(start * channelCount, channelCount).CopyTo(highest);
            for (var index = start + 1; index < end; index++)
            {
                var sample = samples.Slice(index * channelCount, channelCount);
                TensorPrimitives.MinNumber(lowest, sample, lowest);
                TensorPrimitives.MaxNumber(highest, sample, highest);
            }

            times.Add(timesSeconds[start]);
            times.Add(timesSeconds[(start + end) / 2]);
            values.AddRange(lowest.Concat(highest).Select(value => (float)value));
            start = end;
        }

        return new Overview([.. times], [.. values]);
    }

    // An interval ends early at a gap, so that nothing is drawn where there were no samples.
    private static int EndOfInterval(ReadOnlySpan<double> timesSeconds, int start, double rateHz)
    {
        var lastEnd = Math.Min(timesSeconds.Length, start + IntervalSamples(rateHz));

        // Samples that span twice the usual length of an interval have a gap among them.
        var maxSpanSeconds = 2 * IntervalSamples(rateHz) / rateHz;
        var end = start + 1;
        while (end < lastEnd && timesSeconds[end] - timesSeconds[start] < maxSpanSeconds)
        {
            end++;
        }

        return end;
    }
}
