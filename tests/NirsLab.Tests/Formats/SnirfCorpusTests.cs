using System.Text.Json;
using NirsLab.Formats;

namespace NirsLab.Tests.Formats;

public sealed class SnirfCorpusTests
{
    public static TheoryData<string> Readable { get; } =
    [
        "snirf/2d-probe.snirf",
        "snirf/fieldtrip-optical-density.snirf",
        "snirf/gowerlabs-lumo.snirf",
        "snirf/homer3-wrong-length-unit.snirf",
        "snirf/kernel-hemoglobin.snirf",
        "snirf/mne-nirs-export.snirf",
        "snirf/nirsport2-unmarked-13min.snirf",
        "snirf/nirsport2-with-motion-sensor.snirf",
        "snirf/simple-probe.snirf",
        "tapping/tapping.snirf",
    ];

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_public_file_reads_as_other_software_reads_it(string name)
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
            var key = (OpticalKey)info.Channels.Single(candidate => candidate.Name == channel.GetProperty("name").GetString()).Key;
            var mean = channel.GetProperty("mean").GetDouble();
            Assert.Equal(mean, samples.Column(info.IndexOf(key)).Where(double.IsFinite).Average(), (Math.Abs(mean) * 1e-6) + 1e-15);
            Assert.Equal(channel.GetProperty("distanceMm").GetDouble(), recording.Montage.DistanceMm(key.Pair)!.Value, 0.0051);
        }

        Assert.Equal(expected.GetProperty("markerCount").GetInt32(), recording.Markers.Count);
        foreach (var (marker, actual) in expected.GetProperty("firstMarkers").EnumerateArray().Zip(recording.Markers))
        {
            Assert.Equal(marker.GetProperty("onset").GetDouble(), actual.OnsetSeconds, 1e-4);
            Assert.Equal(marker.GetProperty("label").GetString(), actual.Label);
        }
    }

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_public_file_survives_being_written_again(string name)
    {
        using var folder = new TempFolder();
        var recording = RecordingFiles.Read(Corpus.Recording(name));

        RecordingFiles.Write(recording, folder.PathOf("again.snirf"));

        RecordingAssert.Identical(recording, RecordingFiles.Read(folder.PathOf("again.snirf")));
    }

    [Theory]
    [InlineData("snirf/no-data.snirf", "holds no signal")]
    [InlineData("snirf/kernel-time-domain.snirf", "time-domain moments")]
    public void A_public_file_with_nothing_to_use_says_why(string name, string cause)
    {
        var path = Corpus.Recording(name);

        Assert.Contains(cause, Assert.Throws<InputException>(() => RecordingFiles.Read(path)).Message);
    }

    [Fact]
    public void Motion_sensors_that_Gowerlabs_stamps_in_seconds_span_the_recording()
    {
        var recording = RecordingFiles.Read(Corpus.Recording("snirf/gowerlabs-lumo.snirf"));

        Assert.Equal([10, 10, 100], recording.Streams.Select(stream => stream.Info.RateHz));
        Assert.All(recording.Streams, stream => Assert.Equal(27.4, stream.EndSeconds, 1e-9));
    }
}
