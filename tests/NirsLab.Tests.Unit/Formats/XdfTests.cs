using System.IO.Compression;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading XDF files.</summary>
public sealed class XdfTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sample.xdf")]
    [InlineData("sample.xdfz")]
    public void A_clean_file_reads_the_same_plain_or_packed(string name)
    {
        var bytes = File.ReadAllBytes(SampleFiles.Xdf(_folder.Root));
        using (var packed = new GZipStream(File.Create(_folder.PathOf("sample.xdfz")), CompressionLevel.Fastest))
        {
            packed.Write(bytes);
        }

        var recording = RecordingFiles.Read(_folder.PathOf(name));

        var (info, samples) = Assert.Single(recording.Streams);
        Assert.Equal(
            (StreamKind.Eeg, 10, new Channel(new LabelKey("Cz"), "µV")),
            (info.Kind, info.RateHz, info.Channels[0])
        );
        Assert.Equal(Enumerable.Range(0, 20).Select(sample => sample % 10.0), samples.Values);
        Assert.Equal([new Marker(0.5, 0, "tap")], recording.Markers);
        Assert.Equal(new DateTime(2024, 3, 9, 10, 30, 0), recording.StartedUtc);
        Assert.Empty(recording.Notices);
    }

    [Theory]
    [InlineData("int8")]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("int64")]
    [InlineData("float32")]
    [InlineData("double64")]
    public void Every_format_gives_signals_and_markers_with_or_without_stamps(string format)
    {
        var recording = new SampleXdf()
            .Header(
                1,
                "EEG",
                2,
                4,
                format,
                "<channels><channel><unit>millivolts</unit></channel><channel><type>EOG</type></channel></channels>"
            )
            .Header(2, "Trigger", 1, 0, format)
            .Header(3, "EEG", 1, 4)
            .Samples(1, (null, [-3, 1]), (7.25, [5, 2]), (null, [7, 3]))
            .Samples(2, (7.5, [-12]))
            .Close()
            .Read(_folder);

        Assert.Equal([-3000, 5000, 7000], recording.Main.Samples.Values);
        Assert.Equal([0, 0.25, 0.5], recording.Main.TimesSeconds);
        Assert.Equal((StreamKind.Aux, 3), (recording.Streams[1].Info.Kind, recording.Streams[1].Samples[2, 0]));
        Assert.Equal([new Marker(0.5, 0, "-12")], recording.Markers);
        RecordingAssert.HasNotice(recording, "\"Stream 3\" has no samples");
    }

    [Fact]
    public void A_drifting_clock_is_fitted_despite_delayed_measurements()
    {
        var file = new SampleXdf()
            .Header(1, "EEG", 1, 1)
            .Header(2, "Markers", 1, 0, "string")
            .Stamps(1, [0, 1, 2])
            .Samples(2, (1050, ["go"]));
        for (var step = 0; step < 20; step++)
        {
            var delay = step switch
            {
                0 => 3,
                4 => 0.3,
                11 => 8,
                19 => 2,
                _ => 0,
            };
            file.Offset(2, 1000 + (step * 5), -1000 + (step * 5e-3) + delay);
        }

        Assert.Equal(50.05, Assert.Single(file.Close().Read(_folder).Markers).OnsetSeconds, 1e-6);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(-990)]
    [InlineData(-40)]
    public void A_clock_reset_leaves_the_samples_in_step(double jump)
    {
        double Sender(double seconds) => 1000 + seconds + (seconds >= 30 ? jump : 0);
        var file = new SampleXdf()
            .Header(1, "EEG", 1, 1)
            .Stamps(1, Enumerable.Range(0, 60).Select(sample => Sender(sample)));
        for (var seconds = 2; seconds < 60; seconds += 5)
        {
            file.Offset(1, Sender(seconds), seconds - Sender(seconds));
        }

        var recording = file.Close().Read(_folder);

        Assert.Equal(Enumerable.Range(0, 60).Select(sample => (double)sample), recording.Main.TimesSeconds);
        RecordingAssert.HasNotice(recording, "was reset");
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.03, 50)]
    public void Jitter_is_evened_out_and_a_real_gap_is_kept(double jitter, int lost)
    {
        var random = new Random(1);
        double[] truth =
        [
            .. Enumerable.Range(0, 4000).Select(sample => (sample + (sample >= 2000 ? lost : 0)) / 100.0),
        ];

        var recording = new SampleXdf()
            .Header(1, "EEG", 1, 100)
            .Stamps(1, truth.Select(time => 500 + time + (random.NextDouble() * jitter)))
            .Close()
            .Read(_folder);

        Assert.Equal(truth, recording.Main.TimesSeconds, (first, second) => Math.Abs(first - second) < 0.002);
        Assert.Equal(100, recording.Main.Info.RateHz, 0.01);
        RecordingAssert.HasNotice(recording, "has a gap");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(13)]
    [InlineData(29)]
    public void Reading_goes_on_at_the_boundary_after_a_damaged_chunk(int damagedByte)
    {
        var file = new SampleXdf().Header(1, "EEG", 1, 1).Stamps(1, [0, 1, 2]);
        var position = file.Bytes.Count + damagedByte;
        file.Stamps(1, [3, 4, 5]).Boundary().Samples(1, (null, [6]), (7, [7]), (8, [8])).Close();
        file.Bytes[position] = 0x7F;

        var recording = file.Read(_folder);

        Assert.Equal([0, 1, 2, 6, 7, 8], recording.Main.TimesSeconds);
        Assert.Equal([0, 1, 2, 6, 7, 8], recording.Main.Samples.Values);
        RecordingAssert.HasNotice(recording, "damaged in one place");
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(2, 2)]
    public void The_whole_samples_of_a_cut_file_are_read(int cut, int samples)
    {
        var file = new SampleXdf().Header(1, "EEG", 1, 1).Stamps(1, [0, 1, 2]);
        file.Bytes.RemoveRange(file.Bytes.Count - cut, cut);

        var recording = file.Read(_folder);

        Assert.Equal(samples, recording.Main.Samples.SampleCount);
        RecordingAssert.HasNotice(recording, "cut short");
    }

    [Fact]
    public void A_header_with_a_DTD_is_not_followed()
    {
        var file = new SampleXdf()
            .Header(1, "&kind;", 1, 1, prolog: "<!DOCTYPE info [<!ENTITY kind \"EEG\">]>")
            .Stamps(1, [0, 1])
            .Close();

        Assert.Contains("DTD", Assert.Throws<InputException>(() => file.Read(_folder)).Message);
    }

    [Fact]
    public void Aurora_gives_intensity_then_hemoglobin_with_its_montage_and_no_name()
    {
        string Channel(string label, string type, string more = "") =>
            $"<channel><label>{label}</label><type>nirs_{type}</type><source/><detector/>{more}</channel>";
        var description =
            "<channels>"
            + Channel("frame", "frame")
            + Channel("1-2:0", "raw", "<wavelength>760</wavelength>")
            + Channel("1-2:1", "raw", "<wavelength>850</wavelength>")
            + Channel("1-2:2", "hbo", "<unit>mmol/L</unit>")
            + Channel("1-2:3", "hbr")
            + "</channels><demographics><subject>Harry</subject></demographics>"
            + "<montage><optodes><sources><source><label>S1</label>"
            + "<location><x>0</x><y>0</y><z>9</z></location></source></sources>"
            + "<detectors><detector><label>D2</label>"
            + "<location><x>3</x><y>0</y><z>9</z></location></detector></detectors></optodes></montage>";

        var recording = new SampleXdf()
            .Header(1, "EEG", 1, 1)
            .Stamps(1, [1, 2])
            .Header(2, "NIRS", 5, 10, description: description)
            .Samples(2, (3, [0, 1, 2, 3, 4]))
            .Close()
            .Read(_folder);

        Assert.Equal(
            ["Intensity: S1_D2 760,S1_D2 850", "Hemoglobin: S1_D2 hbo,S1_D2 hbr", "Eeg: Ch1", "Aux: frame"],
            recording.Streams.Select(stream =>
                $"{stream.Info.Kind}: {string.Join(',', stream.Info.Channels.Select(channel => channel.Name))}"
            )
        );
        Assert.Equal([3000, 4], recording.Streams[1].Samples.Values);
        Assert.Equal([-2, -1], recording.Streams[2].TimesSeconds);
        Assert.Equal(30, recording.Montage.DistanceMm(new OptodePair(1, 2)));
        RecordingAssert.HasNotice(recording, "read as cm");
        Assert.DoesNotContain(recording.Notices, notice => notice.Contains("Harry"));
    }

    [Theory]
    [InlineData("<optodes><optode><label>{0}</label><function>{1}</function>{2}</optode></optodes>")]
    [InlineData("<probes><probe><label>{0}</label><function>{1}</function></probe>{2}</probes>")]
    public void The_NIRS_metadata_of_XDF_names_optodes_by_label(string layout)
    {
        string Optode(string label, string function, int x) =>
            layout
                .Replace("{0}", label)
                .Replace("{1}", function)
                .Replace("{2}", $"<location><X>{x}</X><Y>1</Y><Z>2</Z></location>");
        var description =
            "<channels><channel><type>Intensity</type><source>N1/B</source>"
            + "<detector>N1/1</detector><wavelen>735.000000</wavelen></channel></channels>"
            + Optode("N1/A", "Source", 0)
            + Optode("N1/B", "Source", 10)
            + Optode("N1/1", "Detector", 35);

        var recording = new SampleXdf()
            .Header(1, "NIRS", 1, 1, description: description)
            .Stamps(1, [0, 1])
            .Close()
            .Read(_folder);

        Assert.Equal("S2_D1 735", recording.Main.Info.Channels[0].Name);
        Assert.Equal(25, recording.Montage.DistanceMm(new OptodePair(2, 1)));
    }

    [Fact]
    public void A_NIRS_stream_with_no_description_is_aux()
    {
        var recording = new SampleXdf().Header(1, "NIRS", 1, 1).Stamps(1, [0, 1]).Close().Read(_folder);

        Assert.Equal(StreamKind.Aux, recording.Main.Info.Kind);
        RecordingAssert.HasNotice(recording, "so they are aux");
    }
}
