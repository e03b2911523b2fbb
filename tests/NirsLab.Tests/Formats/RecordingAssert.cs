namespace NirsLab.Tests.Formats;

internal static class RecordingAssert
{
    /// <summary>The same bits in every sample and time, and the same channels, markers and montage.</summary>
    public static void Identical(Recording expected, Recording actual)
    {
        Assert.Equal(expected.Streams.Count, actual.Streams.Count);
        foreach (var (wanted, found) in expected.Streams.Zip(actual.Streams))
        {
            Assert.Equal(wanted.Info.Kind, found.Info.Kind);
            Assert.Equal(wanted.Info.Channels, found.Info.Channels);
            Identical(wanted.Samples, found.Samples);
        }

        Assert.Equal(expected.Markers, actual.Markers);
        Assert.Equal(expected.Montage.Sources, actual.Montage.Sources);
        Assert.Equal(expected.Montage.Detectors, actual.Montage.Detectors);
        Assert.Equal(expected.Montage.Landmarks, actual.Montage.Landmarks);
        Assert.Equal(expected.Montage.AssumedDistanceMm, actual.Montage.AssumedDistanceMm);
    }

    public static void Identical(SampleBlock expected, SampleBlock actual)
    {
        Assert.Equal(Bits(expected.TimesSeconds), Bits(actual.TimesSeconds));
        Assert.Equal(Bits(expected.Values), Bits(actual.Values));
    }

    public static string HasNotice(Recording recording, string words) =>
        Assert.Single(recording.Notices, notice => notice.Contains(words, StringComparison.Ordinal));

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
