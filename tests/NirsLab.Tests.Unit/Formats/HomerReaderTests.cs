using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading Homer's files.</summary>
public sealed class HomerReaderTests
{
    private readonly SampleHomer _file = new();

    public static MatrixTheoryData<bool, bool, bool> Storages { get; } =
        new([false, true], [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Storages))]
    public void The_way_of_storing_changes_no_value(bool isBigEndian, bool isCompressed, bool isNarrowed)
    {
        _file.Probe["callback"] = new object();

        var recording = SampleHomer.Read(new SampleMat(isBigEndian, isCompressed, isNarrowed).File(_file.Variables));

        RecordingAssert.Identical(SampleHomer.Expected, recording);
        Assert.Empty(recording.Notices);
    }

    [Theory]
    [InlineData("t as a row")]
    [InlineData("t as start and spacing")]
    [InlineData("t from 64 s")]
    [InlineData("sparse s")]
    [InlineData("logical sparse s")]
    [InlineData("all transposed")]
    [InlineData("ml in place of MeasList")]
    public void Another_layout_gives_the_same_recording(string oddity)
    {
        (string Name, object Value)[] changes = oddity switch
        {
            "t as a row" => [("t", Times(sample => sample / 10.0))],
            "t as start and spacing" => [("t", new[] { 0, 0.1 })],
            "t from 64 s" => [("t", Times(sample => 64 + (sample / 10.0)))],
            "all transposed" =>
            [
                ("d", Transposed(Matrix(Samples, Channels, Value))),
                ("s", Transposed(SampleHomer.Stimuli)),
            ],
            "ml in place of MeasList" when _file.Probe.Remove("MeasList", out var list) => [("ml", list)],
            _ => [("s", new SampleMat.Sparse(SampleHomer.Stimuli, IsLogical: oddity != "sparse s"))],
        };
        foreach (var (name, value) in changes)
        {
            _file.Variables[name] = value;
        }

        var recording = _file.Read();

        Assert.Equal(10, recording.Main.Info.RateHz, 1e-9);
        Assert.Equal(Clean().Main.Samples.Values, recording.Main.Samples.Values);
        Assert.Equal(
            [(0.5, "1"), (1.2, "2"), (1.5, "1")],
            recording.Markers.Select(marker => (Math.Round(marker.OnsetSeconds, 9), marker.Label))
        );
    }

    [Fact]
    public void Channels_may_come_in_any_order_and_at_three_wavelengths()
    {
        _file.Probe["Lambda"] = new[] { 850.0, 690, 780 };
        _file.Probe["MeasList"] = new double[,]
        {
            { 2, 3, 1, 3 },
            { 1, 1, 1, 1 },
            { 2, 3, 1, 2 },
            { 1, 1, 1, 1 },
        };
        _file.Variables["d"] = Matrix(Samples, 4, Value);

        var recording = _file.Read();

        Assert.Equal(
            ["S2_D3 780", "S1_D1 850", "S2_D3 690"],
            recording.Main.Info.Channels.Select(channel => channel.Name)
        );
        Assert.Equal([100, 101, 102], recording.Main.Samples.Row(0).ToArray());
        RecordingAssert.HasNotice(recording, "more than once: S1_D1 850");
    }

    [Theory]
    [InlineData("cm", 0.1, null)]
    [InlineData("m", 0.001, null)]
    [InlineData("mm", 0.1, "read as cm")]
    [InlineData(null, 0.1, "cm was assumed")]
    [InlineData(null, 1, "mm was assumed")]
    public void Lengths_become_millimetres(string? unit, double factor, string? notice)
    {
        _file.Probe["SrcPos"] = Scaled(Sources, factor);
        _file.Probe["DetPos"] = Scaled(Detectors, factor);
        _file.Probe.Remove("SpatialUnit");
        if (unit is null)
        {
            _file.Probe["other"] = "x";
        }
        else
        {
            _file.Probe["SpatialUnit"] = unit;
        }

        var recording = _file.Read();

        Assert.Equal(30, recording.Montage.DistanceMm(new(1, 1))!.Value, 1e-9);
        Assert.Equal(notice is null ? [] : [RecordingAssert.HasNotice(recording, notice)], recording.Notices);
        Assert.Equal(
            30 * factor,
            _file.Read(new ReadOptions { LengthUnit = "mm" }).Montage.DistanceMm(new(1, 1))!.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Positions_in_space_give_the_distance_and_the_usual_ones_are_a_drawing(bool isOwnVariable)
    {
        _file.Probe["SrcPos"] = Scaled(Sources, 2, columns: 2);
        _file.Probe["DetPos"] = Scaled(Detectors, 2, columns: 2);
        Assert.Equal(60, _file.Read().Montage.DistanceMm(new(1, 1)));
        if (isOwnVariable)
        {
            _file.Variables["SD3D"] = new Dictionary<string, object>
            {
                ["SrcPos"] = Scaled(Sources, 0.1),
                ["DetPos"] = Scaled(Detectors, 0.1),
                ["SpatialUnit"] = "cm",
            };
        }
        else
        {
            _file.Probe["SrcPos3D"] = Sources;
            _file.Probe["DetPos3D"] = Detectors;
        }

        var montage = _file.Read().Montage;

        Assert.Equal(30, montage.DistanceMm(new(1, 1))!.Value, 1e-9);
        Assert.NotNull(montage.Detectors[0].FlatPositionMm);
    }

    [Fact]
    public void Without_positions_the_distance_is_asked_for()
    {
        _file.Probe["SrcPos"] = new double[2, 3];
        _file.Probe["DetPos"] = new double[3, 3];

        RecordingAssert.HasNotice(_file.Read(), "Give the source-detector distance");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Markers_keep_their_names_and_values_and_a_held_mark_is_one_marker(bool isCell)
    {
        _file.Variables["CondNames"] = isCell ? new object[] { "Übung", "go" } : new SampleMat.Padded("Übung", "go");
        _file.Variables["s"] = Matrix(Samples, 3, (sample, condition) => (sample, condition) switch
            {
                (0, 0) => 2.5,
                (5, 1) => -1,
                (>= 10 and < 15, 2) => 1,
                _ => 0,
            });

        var recording = _file.Read();

        Assert.Equal([new(0, 0, "Übung", 2.5), new(0.5, 0, "go", -1), new Marker(1, 0.5, "3")], recording.Markers);
        RecordingAssert.HasNotice(recording, "rejected");
        RecordingAssert.HasNotice(recording, "in a row");
    }

    [Fact]
    public void Aux_inputs_are_a_stream_of_their_own_and_broken_optional_parts_are_skipped()
    {
        _file.Variables["aux"] = Matrix(Samples, 2, (sample, input) => sample - (100.0 * input));
        _file.Probe["auxChannels"] = new object[] { "belt", "belt" };
        _file.Probe["Landmarks3D"] = "none";
        _file.Variables["s"] = new SampleMat.Claim(Samples, 2);

        var recording = _file.Read();

        Assert.Equal(["belt", "belt (2)"], recording.Streams[1].Info.Channels.Select(channel => channel.Name));
        Assert.Equal([3, -97], recording.Streams[1].Samples.Row(3).ToArray());
        RecordingAssert.HasNotice(recording, "variable s is broken");
        RecordingAssert.HasNotice(recording, "Landmarks3D is broken");
    }

    [Fact]
    public void Gaps_and_odd_values_are_reported_and_left_as_they_are()
    {
        _file.Variables["t"] = Times(sample => (sample < 10 ? sample : sample + 20) / 10.0);
        _file.Variables["d"] = Matrix(Samples, Channels, (sample, channel) => (sample, channel) switch
            {
                (3, 0) => double.NaN,
                (4, 1) => -1,
                _ => Value(sample, channel),
            });

        var recording = _file.Read();

        Assert.Equal(10, recording.Main.Info.RateHz);
        RecordingAssert.HasNotice(recording, "0.9 s to 3 s");
        Assert.Contains("S1_D1 760 (1 of 20)", RecordingAssert.HasNotice(recording, "NaN"));
        Assert.Contains("S1_D1 850 (1 of 20)", RecordingAssert.HasNotice(recording, "negative"));
    }

    [Fact]
    public void Optical_density_is_not_taken_for_intensity()
    {
        _file.Variables["dod"] = _file.Variables["d"];
        _file.Variables.Remove("d");

        Assert.Equal(StreamKind.OpticalDensity, _file.Read().Main.Info.Kind);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_cut_file_is_offered_only_if_its_signal_is_whole(bool isCompressed)
    {
        var storage = new SampleMat(IsCompressed: isCompressed);
        Assert.Contains(
            "cut short",
            Assert.Throws<InputException>(() => SampleHomer.Read(storage.File(_file.Variables)[..^9])).Message
        );
        _file.Variables["aux"] = new double[Samples, 2];

        var recording = SampleHomer.Read(storage.File(_file.Variables)[..^9]);

        RecordingAssert.Identical(SampleHomer.Expected, recording);
        RecordingAssert.HasNotice(recording, "cut short");
    }

    [Fact]
    public void Other_levels_of_the_format_and_other_contents_are_named()
    {
        static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => SampleHomer.Read(bytes)).Message;

        Assert.Matches("MATLAB 7.3.*-v7", Refusal(new SampleMat().File(_file.Variables, version: 0x0200)));
        byte[] matlab4File = [0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, (byte)'d', 0, .. new byte[8]];
        Assert.Matches("MATLAB 4.*-v7", Refusal(matlab4File));
        _file.Probe["MeasList"] = Matrix(Channels, 4, (channel, column) => SampleHomer.ListEntry(channel, column) - 1);
        Assert.Contains("count from 1", _file.Refusal());
        _file.Variables.Remove("d");
        Assert.Contains("holds no signal", _file.Refusal());
    }
}
