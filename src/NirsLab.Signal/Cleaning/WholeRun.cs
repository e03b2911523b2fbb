namespace NirsLab.Signal.Cleaning;

/// <summary>Runs a whole-recording method that is easiest to write on columns.</summary>
/// <param name="change">Changes the columns in place.</param>
internal sealed class WholeRun(StreamInfo stream, Action<double[][], double[]> change) : StageRun
{
    public override StreamInfo Output => stream;

    /// <summary>For a method that takes one finite channel at a time. Missing values are bridged by lines for it, and stay missing.</summary>
    public static WholeRun PerChannel(StreamInfo stream, Func<double[], double[]> clean) =>
        new(stream, (columns, _) => Parallel.For(0, columns.Length, column =>
            {
                if (Series.Varies(columns[column]))
                {
                    var cleaned = clean(Series.Bridged(columns[column]));
                    columns[column] =
                    [
                        .. columns[column]
                            .Select((value, sample) => double.IsFinite(value) ? cleaned[sample] : double.NaN),
                    ];
                }
            }));

    public override SampleBlock Process(SampleBlock block)
    {
        var columns = Enumerable.Range(0, block.ChannelCount).Select(block.Column).ToArray();
        change(columns, block.TimesSeconds);
        var output = OutputFor(block);
        for (var index = 0; index < output.Values.Length; index++)
        {
            output.Values[index] = columns[index % columns.Length][index / columns.Length];
        }

        return output;
    }
}
