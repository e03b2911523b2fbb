using System.Text.Json;
using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Tests the readers on public EEG recordings.</summary>
public sealed class EegCorpusTests
{
    [Theory]
    [InlineData("eeg/biosemi-status-channel.bdf")]
    [InlineData("eeg/test_NO.vhdr")]
    [InlineData("eeg/utf8-annotations.edf")]
    [InlineData("motor-eeg/S001R03.edf")]
    [InlineData("motor-eeg/S001R05.edf")]
    [InlineData("motor-eeg/S001R07.edf")]
    [InlineData("motor-eeg/S001R09.edf")]
    [InlineData("motor-eeg/S001R11.edf")]
    [InlineData("motor-eeg/S001R13.edf")]
    public void A_public_file_reads_as_other_software_reads_it(string name)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(Corpus.Recording("expected.json")));
        var expected = all.RootElement.GetProperty(name);

        var recording = RecordingFiles.Read(Corpus.Recording(name));

        var (info, samples) = recording.Streams[0];
        Assert.Equal((StreamKind.Eeg, expected.GetProperty("rateHz").GetDouble()), (info.Kind, info.RateHz));
        Assert.Equal(expected.GetProperty("samples").GetInt32(), samples.SampleCount);
        Assert.Equal(expected.GetProperty("channelCount").GetInt32(), info.Channels.Count);
        foreach (var channel in expected.GetProperty("someChannels").EnumerateArray())
        {
            var mean = channel.GetProperty("mean").GetDouble();
            var column = info.IndexOf(new LabelKey(channel.GetProperty("name").GetString()!));
            Assert.Equal(mean, samples.Column(column).Average(), Math.Abs(mean) * 1e-6);
        }

        Assert.Equal(expected.GetProperty("markerCount").GetInt32(), recording.Markers.Count);
        foreach (var (marker, actual) in expected.GetProperty("firstMarkers").EnumerateArray().Zip(recording.Markers))
        {
            Assert.Equal(marker.GetProperty("onset").GetDouble(), actual.OnsetSeconds, 1e-4);
            Assert.Equal(marker.GetProperty("label").GetString(), actual.Label);
        }
    }
}
