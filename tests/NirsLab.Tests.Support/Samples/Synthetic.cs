using NirsLab.Signal;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Small streams and montages for numerical tests. Pair n joins source n to detector n.</summary>
internal static class Synthetic
{
    public static OptodePair Pair(int number) => new(number, number);

    public static ChannelKey Light(int pair, double wavelengthNm) => new WavelengthKey(Pair(pair), wavelengthNm);

    public static ChannelKey Hbo(int pair) => new HemoglobinKey(Pair(pair), Chromophore.Hbo);

    public static ChannelKey Hbr(int pair) => new HemoglobinKey(Pair(pair), Chromophore.Hbr);

    public static Montage PairsApart(params double[] distancesMm) =>
        new(
            [
                .. distancesMm.Select(
                    (_, index) => new Optode(index + 1, $"S{index + 1}", null, new Point2(0, 50 * index))
                ),
            ],
            [
                .. distancesMm.Select(
                    (mm, index) => new Optode(index + 1, $"D{index + 1}", null, new Point2(mm, 50 * index))
                ),
            ]
        );

    public static double[] Sampled(double rateHz, double seconds, Func<double, double> valueAt) =>
        [.. Enumerable.Range(0, (int)Math.Round(rateHz * seconds)).Select(sample => valueAt(sample / rateHz))];

    public static RecordedStream StreamOf(
        StreamKind kind,
        double rateHz,
        params (ChannelKey Key, double[] Values)[] columns
    )
    {
        var samples = Enumerable.Range(0, columns[0].Values.Length).ToArray();
        return new RecordedStream(
            new StreamInfo(
                "test",
                kind,
                rateHz,
                [.. columns.Select(column => new Channel(column.Key, Units.Arbitrary))]
            ),
            new SampleBlock(
                [.. samples.Select(sample => sample / rateHz)],
                [.. samples.SelectMany(sample => columns.Select(column => column.Values[sample]))],
                columns.Length
            )
        );
    }

    public static RecordedStream Through(this RecordedStream stream, Stage stage, Montage? montage = null) =>
        new Pipeline([stage]).Apply(stream, montage ?? Montage.Empty);

    public static double[] Column(this RecordedStream stream, ChannelKey key) =>
        stream.Samples.Column(stream.Info.IndexOf(key));

    /// <summary>Blocks of the given sizes, which may be zero, and then the rest.</summary>
    public static IEnumerable<SampleBlock> Split(this SampleBlock block, int[] sizes)
    {
        var start = 0;
        foreach (var size in sizes.Append(block.SampleCount))
        {
            var count = Math.Min(size, block.SampleCount - start);
            yield return block.Slice(start, count);
            start += count;
        }
    }

    /// <summary>NaN must match NaN, and the rest agree within a share of the expected peak.</summary>
    public static void AssertClose(double[] expected, double[] actual, double shareOfPeak = 1e-9)
    {
        var tolerance = shareOfPeak * expected.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        Assert.Equal(expected, actual, (left, right) => left.Equals(right) || Math.Abs(left - right) <= tolerance);
    }
}
