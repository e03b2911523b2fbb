using System.Text.Json;
using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Checks public fNIRS recordings against what other software reads from them.</summary>
internal static class OpticalCorpus
{
    /// <summary>Compares with what h5py, SciPy and MNE read.</summary>
    public static void AssertAsExpected(string name)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(Corpus.Recording("expected.json")));
        var expected = all.RootElement.GetProperty(name);

        var recording = RecordingFiles.Read(Corpus.Recording(name));

        var (info, samples) = recording.Streams[0];
        Assert.Equal(expected.GetProperty("kind").GetString(), info.Kind.ToString(), ignoreCase: true);
        Assert.Equal(expected.GetProperty("rateHz").GetDouble(), info.RateHz, 1e-6);
        Assert.Equal(expected.GetProperty("samples").GetInt32(), samples.SampleCount);
        Assert.Equal(expected.GetProperty("channelCount").GetInt32(), info.Channels.Count);
        foreach (var channel in expected.GetProperty("someChannels").EnumerateArray())
        {
            var channelName = channel.GetProperty("name").GetString();
            var key = (OpticalKey)info.Channels.Single(candidate => candidate.Name == channelName).Key;
            var mean = channel.GetProperty("mean").GetDouble();
            var actualMean = samples.Column(info.IndexOf(key)).Where(double.IsFinite).Average();
            Assert.Equal(mean, actualMean, (Math.Abs(mean) * 1e-6) + 1e-15);
            Assert.Equal(
                channel.GetProperty("distanceMm").GetDouble(),
                recording.Montage.DistanceMm(key.Pair)!.Value,
                0.0051
            );
        }

        Assert.Equal(expected.GetProperty("markerCount").GetInt32(), recording.Markers.Count);
        foreach (var (marker, actual) in expected.GetProperty("firstMarkers").EnumerateArray().Zip(recording.Markers))
        {
            Assert.Equal(marker.GetProperty("onset").GetDouble(), actual.OnsetSeconds, 1e-4);
            Assert.Equal(marker.GetProperty("label").GetString(), actual.Label);
        }
    }
}
