using System.Text;
using System.Text.Json;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading EDF and BDF files.</summary>
public sealed class EdfReaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_clean_file_gives_its_signal_and_markers_and_nothing_of_the_patient()
    {
        var recording = new SampleEdf().Read(_folder);

        var (info, samples) = Assert.Single(recording.Streams);
        Assert.Equal((StreamKind.Eeg, 10), (info.Kind, info.RateHz));
        Assert.Equal([new Channel(new LabelKey("Fc5"), "µV"), new Channel(new LabelKey("Cz"), "µV")], info.Channels);
        Assert.Equal(Enumerable.Range(-4, 30).Select(stored => stored / 2.0), samples.Column(1));
        Assert.Equal(2.9, samples.TimesSeconds[^1], 1e-12);
        Assert.Equal([new Marker(0.5, 0.25, "tap"), new Marker(2.25, 0, "rest")], recording.Markers);
        Assert.Equal(new DateTime(2024, 3, 9, 10, 30, 0), recording.StartedUtc);
        Assert.Empty(recording.Notices);
        Assert.DoesNotMatch(
            "Harry|1951|MCH",
            JsonSerializer.Serialize(
                new
                {
                    recording.SubjectCode,
                    info,
                    recording.Montage,
                }
            )
        );
    }

    [Theory]
    [InlineData("mV", "-500 500 -1000 1000", -2000)]
    [InlineData("V", "-5e-4 5e-4 -1000 1000", -2)]
    [InlineData("µV", "-0,5 0,5 -1 1", -2)]
    [InlineData("nV", "500 -500 -1000 1000", 0.002)]
    [InlineData("", "0 10 -4 16", 0)]
    public void Values_are_scaled_to_microvolts(string unit, string range, double first)
    {
        var recording = new SampleEdf { Signals = [new("Cz", unit, Range: range)] }.Read(_folder);

        Assert.Equal(first, recording.Main.Samples[0, 0], 1e-9);
        Assert.Equal(unit.Length == 0, recording.Notices.Any(notice => notice.Contains("µV was assumed")));
    }

    [Fact]
    public void Other_rates_and_other_inputs_are_streams_of_their_own()
    {
        var recording = new SampleEdf
        {
            Signals =
            [
                new("SaO2", "%", 1),
                new("Pz", Samples: 20),
                new("C3"),
                new("C3"),
                new("ECG"),
                new("EOG left"),
                new("EKG", "mV"),
                new("O1", Range: "0 1 5 5"),
            ],
        }.Read(_folder);

        Assert.Equal(
            ["Eeg 10: C3,C3 (2),ECG", "Eeg 20: Pz", "Aux 10: EOG left,EKG,O1", "Aux 1: SaO2"],
            recording.Streams.Select(stream =>
                $"{stream.Info.Kind} {stream.Info.RateHz}: "
                + string.Join(',', stream.Info.Channels.Select(channel => channel.Name))
            )
        );
        RecordingAssert.HasNotice(recording, "not on the scalp: ECG");
        RecordingAssert.HasNotice(recording, "no usable range for O1");
    }

    [Fact]
    public void A_discontinuous_file_keeps_its_gap_and_a_start_within_a_second()
    {
        var recording = new SampleEdf
        {
            Kind = "EDF+D",
            Annotations =
            [
                ["+0.25||$", "+1.25||$", "+7.5||go|$"],
            ],
        }.Read(_folder);

        Assert.Equal([0, 1, 7.25], recording.Main.TimesSeconds.Where((_, sample) => sample % 10 == 0));
        Assert.Equal([new Marker(7.25, 0, "go")], recording.Markers);
        Assert.Equal(new DateTime(2024, 3, 9, 10, 30, 0, 250), recording.StartedUtc);
        RecordingAssert.HasNotice(recording, "1.9 s to 7.25 s");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public void Annotations_come_once_from_every_signal_in_either_encoding(string encoding)
    {
        var recording = new SampleEdf
        {
            Encoding = Encoding.GetEncoding(encoding),
            Annotations =
            [
                ["+0||$+2|Tür|zu|$", "+1||$oops|x|$", "+2||$"],
                ["+2|zu|$-1~3|früh|$", "", ""],
            ],
        }.Read(_folder);

        Assert.Equal([new Marker(-1, 3, "früh"), new Marker(2, 0, "Tür"), new Marker(2, 0, "zu")], recording.Markers);
        RecordingAssert.HasNotice(recording, "Damaged annotations");
    }

    [Theory]
    [InlineData("-1", 0, 30, "does not count")]
    [InlineData("3", 1, 20, "cut short")]
    [InlineData("99999999", 0, 30, "cut short")]
    public void The_whole_records_are_read_whatever_the_header_counts(
        string claimed,
        int cut,
        int samples,
        string notice
    )
    {
        File.WriteAllBytes(_folder.PathOf("run.edf"), new SampleEdf { Claimed = claimed }.Bytes()[..^cut]);

        var recording = RecordingFiles.Read(_folder.PathOf("run.edf"));

        Assert.Equal(samples, recording.Main.Samples.SampleCount);
        RecordingAssert.HasNotice(recording, notice);
    }

    [Fact]
    public void A_header_that_cannot_be_true_is_refused()
    {
        string Refusal(SampleEdf file) => Assert.Throws<InputException>(() => file.Read(_folder)).Message;

        Assert.Contains("cut short", Refusal(new SampleEdf { Signals = [new("Cz") { ClaimedSamples = "99999999" }] }));
        Assert.Contains("duration of a record", Refusal(new SampleEdf { Duration = "0" }));
        Assert.Contains("no signal", Refusal(new SampleEdf { Signals = [] }));
    }

    [Fact]
    public void A_broken_date_is_skipped_and_a_hidden_one_is_not_invented()
    {
        var broken = new SampleEdf { RecordingField = "Startdate 09-MÄR-2024", Date = "99.99.99" }.Read(_folder);

        Assert.Null(broken.StartedUtc);
        RecordingAssert.HasNotice(broken, "start date");
        var hidden = new SampleEdf { RecordingField = "Startdate X X X X", Date = "01.01.85" };
        Assert.Null(hidden.Read(_folder).StartedUtc);
        var plainEdf = new SampleEdf
        {
            RecordingField = "",
            Date = "31.12.99",
            Kind = "",
            Annotations = [],
        };
        Assert.Equal(1999, plainEdf.Read(_folder).StartedUtc?.Year);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0xFF00)]
    public void BDF_has_24_bits_and_its_status_channel_gives_markers(int resting)
    {
        int Status(int sample)
        {
            // The top byte holds the amplifier's own state, which must make no marker when it changes.
            var amplifierState = sample > 20 ? 0x900000 : 0x1C0000;
            var trigger = sample switch
            {
                5 or 6 => 7,
                7 => 2,
                _ => 0,
            };
            return resting | amplifierState | trigger;
        }

        var recording = new SampleEdf
        {
            IsBdf = true,
            Kind = "24BIT",
            Annotations = [],
            Signals = [new("A1") { Stored = sample => (sample - 1) * 200_000 }, new("Status") { Stored = Status }],
        }.Read(_folder);

        Assert.Equal([-100_000, 0, 100_000], Assert.Single(recording.Streams).Samples.Values[..3]);
        Assert.Equal([new Marker(0.5, 0, $"{resting + 7}"), new Marker(0.7, 0, $"{resting + 2}")], recording.Markers);
    }

    [Fact]
    public void Samples_stay_on_disk_until_they_are_used()
    {
        var path = SampleFiles.Edf(_folder.Root);
        var recording = RecordingFiles.Read(path);

        File.Delete(path);

        Assert.Contains("changed or removed", Assert.Throws<InputException>(() => recording.Main.Samples).Message);
    }
}
