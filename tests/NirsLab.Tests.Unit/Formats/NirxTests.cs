using System.Text;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading NIRx recordings.</summary>
public sealed class NirxTests : IDisposable
{
    private static readonly DateTime Start = new(2024, 3, 9, 10, 30, 0, 250, DateTimeKind.Utc);

    private readonly TempFolder _folder = new();
    private readonly SampleNirx _star = SampleNirx.NirStar();
    private readonly SampleNirx _aurora = SampleNirx.Aurora();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_folder_its_parent_and_every_file_stand_for_the_recording()
    {
        foreach (var (sample, name) in new[] { (_star, "star"), (_aurora, "aurora") })
        {
            var folder = Path.GetDirectoryName(sample.Write(_folder.PathOf($"{name}/2024-03-09")))!;
            foreach (var path in Directory.GetFiles(folder).Append(folder).Append(_folder.PathOf(name)))
            {
                var recording = AssertClean(RecordingFiles.Read(path));
                Assert.Equal(Start, recording.StartedUtc);
                Assert.All(recording.Notices, notice => Assert.Matches("UTC was assumed|850 nm were assumed", notice));
            }
        }
    }

    [Theory]
    [InlineData("decimal commas")]
    [InlineData("UTF-16")]
    [InlineData("mixed line ends")]
    [InlineData("no last line end")]
    [InlineData("no event file")]
    [InlineData("no S-D key")]
    [InlineData("no masking")]
    [InlineData("unflagged copy only")]
    public void An_oddity_of_NIRStar_gives_the_clean_result(string oddity)
    {
        Action change = oddity switch
        {
            "decimal commas" => () =>
            {
                _star.Replace(".hdr", ".", ",");
                _star.Replace(".wl1", ".", ",");
                _star.Replace(".wl2", ".", ",");
            },
            "UTF-16" => () => _star.Encoding = Encoding.Unicode,
            "mixed line ends" => () => _star.Replace(".wl1", "\r\n", " \n\r\n"),
            "no last line end" => () => _star.Files[".wl2"] = _star.Files[".wl2"].TrimEnd(),
            "no event file" => () => _star.Files.Remove(".evt"),
            "no S-D key" => () => _star.Replace(".hdr", "S-D-Key", "Other"),
            "no masking" => () => _star.Replace(".hdr", "1\t0\t1\r\n1\t1\t0", "1\t1\t1\r\n1\t1\t1"),
            _ => () =>
            {
                _star.Files[".nosatflags_wl1"] = _star.Files[".wl1"];
                _star.Files.Remove(".wl1");
            },
        };
        change();

        Assert.Equal(Start, AssertClean(Read(_star)).StartedUtc);
    }

    [Fact]
    public void Files_that_were_renamed_apart_are_still_one_recording()
    {
        File.Move(_star.Write(_folder.Root), _folder.PathOf("P01.HDR"));

        AssertClean(RecordingFiles.Read(_folder.Root));
        AssertClean(RecordingFiles.Read(_folder.PathOf("run.wl1")));
    }

    [Theory]
    [InlineData("Sat, 9 Mar 2024", 3)]
    [InlineData("mar 9 lug 2024", 7)]
    [InlineData("ven. 9 août 2024", 8)]
    [InlineData("Mo, 9. Dez 2024", 12)]
    [InlineData("2024年3月9日", 3)]
    [InlineData("mar 9 xyz 2024", null)]
    [InlineData("03/09/2024", null)]
    public void The_date_is_read_in_its_language_or_skipped(string date, int? month)
    {
        _star.Replace(".hdr", "Sat, Mar 9, 2024", date);
        _star.Encoding = date.Contains('年') ? Encoding.UTF8 : Encoding.Latin1;

        var recording = AssertClean(Read(_star));

        Assert.Equal(month is null ? null : Start.AddMonths(month.Value - 3), recording.StartedUtc);
        RecordingAssert.HasNotice(recording, month is null ? "date or time could not be read" : "UTC");
    }

    [Fact]
    public void Later_versions_of_Aurora_are_read()
    {
        _aurora.Probes = null;
        _aurora.Files["_probeInfo.json"] = """
            {"probeInfo": {"length_unit": "mm", "probes": {"labels_s": ["F1", "C1"],
                    "coords_s3": [[0, 0, 10], [0, 20, 10]], "coords_d3": [[30, 0, 10], [30, 20, 10], [-30, 0, 10]]}}}
            """;
        _aurora.Files[".tri"] = "2024-03-09T10:30:00.750000;5;7;4;3;420\n";
        _aurora.Replace("_config.hdr", "10:30:00.25", "10:45:00.25");

        var recording = AssertClean(Read(_aurora));

        Assert.Equal("C1", recording.Montage.Sources[1].Label);
        Assert.Equal(Start, recording.StartedUtc!.Value, TimeSpan.FromSeconds(0.05));
        RecordingAssert.HasNotice(recording, "read once");
    }

    [Fact]
    public void Detectors_that_the_probe_file_numbers_otherwise_are_placed_by_their_source()
    {
        _aurora.Probes!["index_c"] = new double[,]
        {
            { 1, 1 },
            { 1, 2 },
            { 2, 1 },
            { 2, 3 },
        };
        _aurora.Probes["coords_d3"] = new double[,]
        {
            { 3, 0, 1 },
            { -3, 0, 1 },
            { 3, 2, 1 },
        };

        RecordingAssert.HasNotice(AssertClean(Read(_aurora)), "detectors of S1_D3, S2_D2");
    }

    [Fact]
    public void Positions_come_from_whichever_file_is_whole()
    {
        _star.Write(_folder.Root);
        File.WriteAllText(_folder.PathOf("run_probeInfo.mat"), "lost");
        RecordingAssert.HasNotice(RecordingFiles.Read(_folder.Root), "Give the source-detector distance");

        File.WriteAllText(
            _folder.PathOf("digpts.txt"),
            "nz: 0 90 0\ns1: 0 0 10\ns2: 0 20 10\nd1: 30 0 10\nd2: 30 20 10\nd3: -30 0 10\n"
        );

        RecordingAssert.HasNotice(AssertClean(RecordingFiles.Read(_folder.Root)), "probe file (.mat) is broken");
    }

    [Fact]
    public void Saturation_stays_flagged_on_its_own_channel()
    {
        _star.Files[".nosatflags_wl2"] = _star.Files[".wl2"];
        _star.Replace(".wl2", $"{Value(3, 5):0.0000000}", "NaN");

        var recording = Read(_star);

        Assert.Equal(
            [(3 * 8) + 3],
            recording.Main.Samples.Values.Index().Where(value => double.IsNaN(value.Item)).Select(value => value.Index)
        );
        RecordingAssert.HasNotice(recording, "saturation in S1_D3 850 (1 of 20)");
    }

    [Fact]
    public void Copies_in_other_formats_are_the_same_recording_and_supply_the_motion_sensors()
    {
        var twin = new SampleSnirf();
        twin.Nirs["aux1"] = Aux("accelerometer_1_x", new double[200], new[] { 0, 0.01 });
        twin.Root.Write(_folder.PathOf("run.snirf"));
        RecordingFiles.Write(SampleSnirf.Clean(), _folder.PathOf("run.nirs"));

        var sensors = AssertClean(Read(_aurora)).Streams[1].Info;

        Assert.Equal((100, "accelerometer_1_x"), (sensors.RateHz, sensors.Channels[0].Name));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(30)]
    public void A_row_that_is_cut_is_dropped_with_a_notice(int lostLetters)
    {
        _star.Files[".wl2"] = _star.Files[".wl2"][..^lostLetters];

        var recording = Read(_star);

        Assert.Equal(Samples - 1, recording.Main.Samples.SampleCount);
        RecordingAssert.HasNotice(recording, "the first 19 are whole");
    }

    [Fact]
    public void Edited_events_outrank_the_header_and_broken_rows_are_counted()
    {
        _star.Files[".evt"] = "7\t0\t0\t0\t1\t1\t0\t0\t0\nlost\n";

        var recording = Read(_star);

        Assert.Equal([new Marker(0.7, 0, "24")], recording.Markers);
        RecordingAssert.HasNotice(recording, "differs from the header");
        RecordingAssert.HasNotice(recording, "1 of 2");
    }

    [Theory]
    [InlineData(".wl1", "102.0937500 ", "", "Row 4 of its .wl1 file")]
    [InlineData(".hdr", "SamplingRate=10", "SamplingRate=0", "no sampling rate")]
    [InlineData(".hdr", "[GeneralInfo]", "", "header (.hdr) is missing")]
    [InlineData(".hdr", "760\t850", "760\t850\t785", "(.wl3) is missing")]
    public void What_cannot_be_used_is_named(string file, string text, string replacement, string cause)
    {
        _star.Replace(file, text, replacement);

        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(_star)).Message);
    }

    private static Recording AssertClean(Recording recording)
    {
        var (info, samples) = recording.Main;
        Assert.Equal(
            ["S1_D1 760", "S1_D1 850", "S1_D3 760", "S1_D3 850", "S2_D1 760", "S2_D1 850", "S2_D2 760", "S2_D2 850"],
            info.Channels.Select(channel => channel.Name)
        );
        var values = Matrix(Samples, 8, (sample, channel) =>
            Value(sample, (2 * SampleNirx.Measured[channel / 2]) + (channel % 2))
        );
        RecordingAssert.Identical(
            new SampleBlock(Times(sample => sample / 10.0), [.. values.Cast<double>()], 8),
            samples
        );
        Assert.Equal(
            [30, 30, 36.06, 30],
            info.Pairs().Select(pair => Math.Round(recording.Montage.DistanceMm(pair)!.Value, 2))
        );
        Assert.Equal([new(0.5, 0, "3"), new Marker(1.2, 0, "4")], recording.Markers);
        return recording;
    }

    private Recording Read(SampleNirx sample) =>
        RecordingFiles.Read(Path.GetDirectoryName(sample.Write(_folder.Root))!);
}
