namespace NirsLab.Signal.Cleaning;

/// <summary>Runs a whole-recording method that is easiest to write on columns.</summary>
/// <param name="change">Changes the columns in place. It is also given the samples' times.</param>
internal sealed class WholeRun(StreamInfo stream, Action<double[][], double[]> change, CancellationToken cancellation)
    : StageRun
{
    public override StreamInfo Output => stream;

    /// <summary>
    /// Runs a method that takes one finite channel at a time. Missing values are bridged by lines for the method, and
    /// stay missing.
    /// </summary>
    public static WholeRun PerChannel(
        StreamInfo stream,
        Func<double[], double[]> clean,
        CancellationToken cancellation
    ) => InParallel(stream, (values, _) => CleanBridged(values, clean), cancellation);

    /// <summary>Replaces each column, on every core, by what a function makes of its values and times.</summary>
    public static WholeRun InParallel(
        StreamInfo stream,
        Func<double[], double[], double[]> transform,
        CancellationToken cancellation
    )
    {
        return new WholeRun(stream, TransformAll, cancellation);

        void TransformAll(double[][] columns, double[] times)
        {
            var options = new ParallelOptions { CancellationToken = cancellation };
            Parallel.For(0, columns.Length, options, column => columns[column] = transform(columns[column], times));
        }
    }

    public override SampleBlock Process(SampleBlock block)
    {
        var columns = Enumerable.Range(0, block.ChannelCount).Select(block.Column).ToArray();
        cancellation.ThrowIfCancellationRequested();
        change(columns, block.TimesSeconds);
        var output = OutputFor(block);
        for (var index = 0; index < output.Values.Length; index++)
        {
            var (sample, channel) = Math.DivRem(index, columns.Length);
            output.Values[index] = columns[channel][sample];
        }

        return output;
    }

    private static double[] CleanBridged(double[] values, Func<double[], double[]> clean)
    {
        if (!TimeSeries.Varies(values))
        {
            return values;
        }

        var cleaned = clean(TimeSeries.Bridged(values));
        return [.. values.Select((value, sample) => double.IsFinite(value) ? cleaned[sample] : double.NaN)];
    }
}
