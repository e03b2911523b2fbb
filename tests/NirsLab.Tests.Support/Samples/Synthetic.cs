using NirsLab.Signal;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Builds small streams and montages for numerical tests. Pair n joins source n to detector n.</summary>
internal static class Synthetic
{
    public static OptodePair Pair(int number) => new(number, number);

    public static ChannelKey Light(int pair, double wavelengthNm) => new WavelengthKey(Pair(pair), wavelengthNm);

    public static ChannelKey Hbo(int pair) => new HemoglobinKey(Pair(pair), Chromophore.Hbo);

    public static ChannelKey Hbr(int pair) => new HemoglobinKey(Pair(pair), Chromophore.Hbr);

    /// <summary>Returns a flat probe with one pair of each length, in rows 50 mm apart.</summary>
    public static Montage PairsApart(params double[] distancesMm)
    {
        const double RowSpacingMm = 50;
        var sources = new Optode[distancesMm.Length];
        var detectors = new Optode[distancesMm.Length];
        for (var row = 0; row < distancesMm.Length; row++)
        {
            var number = row + 1;
            sources[row] = new Optode(number, $"S{number}", null, new Point2(0, RowSpacingMm * row));
            detectors[row] = new Optode(number, $"D{number}", null, new Point2(distancesMm[row], RowSpacingMm * row));
        }

        return new Montage([.. sources], [.. detectors]);
    }

    public static double[] Sampled(double rateHz, double seconds, Func<double, double> valueAt) =>
        [.. Enumerable.Range(0, (int)Math.Round(rateHz * seconds)).Select(sample => valueAt(sample / rateHz))];

    public static RecordedStream StreamOf(
        StreamKind kind,
        double rateHz,
        params (ChannelKey Key, double[] Values)[] columns
    )
    {
        var samples = Enumerable.Range(0, columns[0].Values.Length).ToArray();
        var times = Array.ConvertAll(samples, sample => sample / rateHz);
        var values = samples.SelectMany(sample => columns.Select(column => column.Values[sample]));
        var channels = columns.Select(column => new Channel(column.Key, Units.Arbitrary));
        var info = new StreamInfo("test", kind, rateHz, [.. channels]);
        return new RecordedStream(info, new SampleBlock(times, [.. values], columns.Length));
    }

    public static RecordedStream Through(this RecordedStream stream, Stage stage, Montage? montage = null) =>
        new Pipeline([stage]).Apply(stream, montage ?? Montage.Empty);

    public static double[] Column(this RecordedStream stream, ChannelKey key) =>
        stream.Samples.Column(stream.Info.IndexOf(key));

    /// <summary>Returns blocks of the given sizes, which may be zero, and then the rest.</summary>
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

    /// <summary>Processes a block in pieces of the given sizes, and joins copies of the results.</summary>
    public static SampleBlock InPieces(
        this SampleBlock block,
        int[] sizes,
        Func<SampleBlock, SampleBlock> process,
        int outputChannels
    )
    {
        var copies = block.Split(sizes).Select(process).Select(piece => piece.Slice(0, piece.SampleCount));
        return SampleBlock.Concat([.. copies], outputChannels);
    }

    /// <summary>Asserts that NaN matches NaN, and that the rest agree within a share of the expected peak.</summary>
    public static void AssertClose(double[] expected, double[] actual, double shareOfPeak = 1e-9)
    {
        var tolerance = shareOfPeak * expected.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        Assert.Equal(expected, actual, (left, right) => left.Equals(right) || Math.Abs(left - right) <= tolerance);
    }
}
