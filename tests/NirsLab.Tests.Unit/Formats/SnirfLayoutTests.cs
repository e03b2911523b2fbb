using NirsLab.Tests.Support.Samples;
using PureHDF;
using PureHDF.Filters;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Checks that the many ways of storing a SNIRF recording all read the same.</summary>
public sealed class SnirfLayoutTests
{
    private static readonly string[] Indices = ["sourceIndex", "detectorIndex", "wavelengthIndex", "dataType"];

    private readonly SampleSnirf _file = new();

    [Fact]
    public void A_clean_file_reads_without_a_notice()
    {
        var recording = _file.Read();

        var (info, samples) = Assert.Single(recording.Streams);
        Assert.Empty(recording.Notices);
        Assert.Equal((StreamKind.Intensity, 10, Samples), (info.Kind, info.RateHz, samples.SampleCount));
        Assert.Equal(["S1_D1 760", "S1_D1 850", "S1_D2 760"], info.Channels.Take(3).Select(channel => channel.Name));
        Assert.Equal(("S2_D2 850", Value(7, 9)), (info.Channels[9].Name, samples[7, 9]));
        Assert.Equal([new(0.5, 0.25, "tap"), new(1.25, 0.5, "tap", 2)], recording.Markers);
        Assert.Equal(30, recording.Montage.DistanceMm(new OptodePair(2, 2)));
        Assert.Equal(new DateTime(2024, 3, 9, 9, 30, 0, DateTimeKind.Utc), recording.StartedUtc);
    }

    [Theory]
    [InlineData("int64")]
    [InlineData("int64[1]")]
    [InlineData("uint8")]
    [InlineData("float64[1]")]
    [InlineData("float32")]
    public void Indices_may_have_any_number_type(string type)
    {
        foreach (var (list, field) in _file.Lists.SelectMany(list => Indices.Select(field => (list, field))))
        {
            var index = (int)list[field];
            list[field] = type switch
            {
                "int64" => (long)index,
                "int64[1]" => new long[] { index },
                "uint8" => (byte)index,
                "float64[1]" => new double[] { index },
                _ => (object)(float)index,
            };
        }

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Fact]
    public void Values_may_be_single_precision_and_compressed()
    {
        _file.Data["dataTimeSeries"] = new H5Dataset(
            Matrix(Samples, Channels, (sample, channel) => (float)Value(sample, channel)),
            chunks: [7, 5],
            datasetCreation: new(Filters: [ShuffleFilter.Id, DeflateFilter.Id])
        );

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Fact]
    public void Of_numbered_roots_the_first_is_read()
    {
        _file.Root.Remove("nirs");
        _file.Root["nirs10"] = new H5Group();
        _file.Root["nirs2"] = _file.Nirs;

        var recording = _file.Read();

        RecordingAssert.Identical(Clean(), recording);
        RecordingAssert.HasNotice(recording, "2 recordings");
    }

    [Fact]
    public void The_compact_measurement_list_gives_the_same_channels()
    {
        var compact = new H5Group();
        foreach (var field in Indices)
        {
            compact[field] = _file.Lists.Select(list => (int)list[field]).ToArray();
        }

        _file.Nirs["data1"] = new H5Group
        {
            ["dataTimeSeries"] = _file.Data["dataTimeSeries"],
            ["time"] = _file.Data["time"],
            ["measurementLists"] = compact,
        };

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Fact]
    public void Channels_may_come_in_any_order()
    {
        _file.Nirs["data1"] = Block([11, 3, 0, 7, 1, 10, 9, 2, 8, 4, 6, 5]);

        var clean = Clean().Main;
        var shuffled = _file.Read().Main;

        Assert.All(clean.Info.Channels.Index(), channel =>
            Assert.Equal(
                clean.Samples.Column(channel.Index),
                shuffled.Samples.Column(shuffled.Info.IndexOf(channel.Item.Key))
            )
        );
    }

    [Fact]
    public void A_file_with_every_array_transposed_is_turned_round()
    {
        _file.Data["dataTimeSeries"] = Transposed(Matrix(Samples, Channels, Value));
        _file.Probe["sourcePos3D"] = Transposed(Sources);
        _file.Probe["detectorPos3D"] = Transposed(Detectors);
        _file.Nirs["stim1"] = Stimulus("tap", Transposed(Events));

        var recording = _file.Read();

        RecordingAssert.Identical(Clean(), recording);
        RecordingAssert.HasNotice(recording, "transposed");
    }

    [Fact]
    public void Blocks_split_by_channel_and_by_time_are_joined()
    {
        int[] left = [0, 1, 2, 3];
        int[] right = [4, 5, 6, 7, 8, 9, 10, 11];
        _file.Nirs["data1"] = Block(left, 0, 8);
        _file.Nirs["data2"] = Block(right, 0, 8);
        _file.Nirs["data3"] = Block(left, 8, 12);
        _file.Nirs["data4"] = Block(right, 8, 12);

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Fact]
    public void A_block_of_another_kind_is_a_stream_of_its_own_and_a_broken_one_is_skipped()
    {
        var processed = new SampleSnirf();
        processed.MarkProcessed(_ => "dOD");
        _file.Nirs["data2"] = new H5Group();
        _file.Nirs["data3"] = processed.Data;

        var recording = _file.Read();

        Assert.Equal(
            [StreamKind.Intensity, StreamKind.OpticalDensity],
            recording.Streams.Select(stream => stream.Info.Kind)
        );
        RecordingAssert.HasNotice(recording, "data2 was skipped");
    }

    [Fact]
    public void An_offset_is_added_to_give_absolute_values()
    {
        _file.Data["dataTimeSeries"] = Matrix(Samples, Channels, (sample, channel) =>
            Value(sample, channel) - Value(0, channel)
        );
        _file.Data["dataOffset"] = Enumerable.Range(0, Channels).Select(channel => Value(0, channel)).ToArray();

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Fact]
    public void Numbers_within_modules_become_numbers_across_them()
    {
        _file.Probe["useLocalIndex"] = 1;
        foreach (var list in _file.Lists)
        {
            list["sourceModuleIndex"] = list["sourceIndex"];
            list["detectorModuleIndex"] = list["detectorIndex"];
            list["sourceIndex"] = 1;
            list["detectorIndex"] = 1;
        }

        RecordingAssert.Identical(Clean(), _file.Read());
    }

    [Theory]
    [InlineData("sourceIndex", 0, "count from 1")]
    [InlineData("wavelengthIndex", 3, "wavelength")]
    public void A_channel_that_cannot_be_identified_refuses_the_file(string field, int value, string cause)
    {
        _file.List(4)[field] = value;

        Assert.Matches($"Channel 5 .*{cause}", _file.Refusal());
    }

    [Fact]
    public void A_list_that_does_not_match_the_columns_refuses_the_file()
    {
        _file.Data.Remove("measurementList3");

        Assert.Contains("12 columns of data but describes 11 channels", _file.Refusal());
    }
}
