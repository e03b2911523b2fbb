using NirsLab.Formats;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Asserts facts about whole recordings.</summary>
internal static class RecordingAssert
{
    /// <summary>Asserts the same bits in every sample and time, and the same channels, markers and montage.</summary>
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

    /// <summary>Asserts what the rest of the product relies on in anything that a reader returns.</summary>
    public static void Valid(Recording recording)
    {
        static bool Rises(IEnumerable<double> times) =>
            times.All(double.IsFinite) && times.SequenceEqual(times.Order());

        Assert.True(recording.Streams.Count > 0 && recording.Main.TimesSeconds.Length > 0, "There are no samples.");
        foreach (var stream in recording.Streams)
        {
            var channels = stream.Info.Channels;
            var blocks = stream.Blocks().ToList();
            Assert.True(stream.Info.RateHz is > 0 and < double.PositiveInfinity, "A rate is not a positive number.");
            Assert.True(Rises(stream.TimesSeconds), "Sample times do not rise.");
            Assert.True(
                channels.Count > 0 && channels.DistinctBy(channel => channel.Key).Count() == channels.Count,
                "Channels are absent or repeated."
            );
            Assert.Equal(stream.TimesSeconds, blocks.SelectMany(block => block.TimesSeconds));
            Assert.All(blocks, block => Assert.Equal(channels.Count, block.ChannelCount));
            Assert.All(StreamNotices.For(stream), Assert.NotEmpty);
        }

        Assert.True(Rises(recording.Markers.Select(marker => marker.OnsetSeconds)), "Marker onsets do not rise.");
        Assert.True(
            recording.Markers.All(marker => marker.DurationSeconds is >= 0 and < double.PositiveInfinity),
            "A marker has no valid duration."
        );
    }

    /// <summary>Asserts that exactly one notice has the words, and returns that notice.</summary>
    public static string HasNotice(Recording recording, string words) =>
        Assert.Single(recording.Notices, notice => notice.Contains(words, StringComparison.Ordinal));

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
