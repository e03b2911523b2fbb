using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Tests the reader on public SNIRF recordings.</summary>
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
    public void A_public_file_reads_as_other_software_reads_it(string name) => OpticalCorpus.AssertAsExpected(name);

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
