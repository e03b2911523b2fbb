using CsCheck;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;
using PureHDF;
using static NirsLab.Tests.Unit.Formats.RecordingGen;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests writing SNIRF files.</summary>
public sealed class SnirfWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(StreamKind.Intensity)]
    [InlineData(StreamKind.OpticalDensity)]
    [InlineData(StreamKind.Hemoglobin)]
    public void What_is_written_reads_back_with_the_same_bits(StreamKind kind) =>
        AssertRoundTrips(kind, iterations: 20);

    [Theory(Explicit = true)]
    [InlineData(StreamKind.Intensity)]
    [InlineData(StreamKind.OpticalDensity)]
    [InlineData(StreamKind.Hemoglobin)]
    public void Many_more_recordings_read_back_with_the_same_bits(StreamKind kind) =>
        AssertRoundTrips(kind, iterations: 100);

    [Fact]
    public void Every_field_has_the_type_and_rank_that_the_specification_gives()
    {
        var clean = SampleSnirf.Clean();
        var belt = new RecordedStream(
            new("Aux", StreamKind.Aux, 1, [new(new LabelKey("belt"), "µV")]),
            new([0, 1, 2], [4, 5, 6], 1)
        );
        var montage = clean.Montage with { Landmarks = [new Landmark("Nz", new Point3(0, 90, 0))] };

        using var file = H5File.OpenRead(
            Written(clean with { Streams = [clean.Main, belt], Montage = montage, SubjectCode = "P07" })
        );

        string Shape(string path)
        {
            var dataset = file.Dataset(path);
            var isText = dataset.Type.Class == H5DataTypeClass.VariableLength;
            var content = isText ? dataset.Read<string[]>()[0] : $"{dataset.Type.Class}{dataset.Type.Size * 8}";
            return $"{content} [{string.Join(',', dataset.Space.Dimensions)}]";
        }

        var expected = new Dictionary<string, string>
        {
            ["formatVersion"] = "1.1 []",
            ["nirs/metaDataTags/SubjectID"] = "P07 []",
            ["nirs/metaDataTags/MeasurementDate"] = "2024-03-09 []",
            ["nirs/metaDataTags/MeasurementTime"] = "09:30:00Z []",
            ["nirs/metaDataTags/LengthUnit"] = "mm []",
            ["nirs/metaDataTags/TimeUnit"] = "s []",
            ["nirs/metaDataTags/FrequencyUnit"] = "Hz []",
            ["nirs/data1/dataTimeSeries"] = "FloatingPoint64 [20,12]",
            ["nirs/data1/time"] = "FloatingPoint64 [20]",
            ["nirs/data1/measurementList12/sourceIndex"] = "FixedPoint32 []",
            ["nirs/data1/measurementList12/detectorIndex"] = "FixedPoint32 []",
            ["nirs/data1/measurementList12/wavelengthIndex"] = "FixedPoint32 []",
            ["nirs/data1/measurementList12/dataType"] = "FixedPoint32 []",
            ["nirs/data1/measurementList12/dataTypeIndex"] = "FixedPoint32 []",
            ["nirs/probe/wavelengths"] = "FloatingPoint64 [2]",
            ["nirs/probe/sourcePos3D"] = "FloatingPoint64 [2,3]",
            ["nirs/probe/detectorPos3D"] = "FloatingPoint64 [3,3]",
            ["nirs/probe/sourceLabels"] = "S1 [2,1]",
            ["nirs/probe/detectorLabels"] = "D1 [3]",
            ["nirs/probe/landmarkPos3D"] = "FloatingPoint64 [1,4]",
            ["nirs/probe/landmarkLabels"] = "Nz [1]",
            ["nirs/stim1/name"] = "tap []",
            ["nirs/stim1/data"] = "FloatingPoint64 [2,3]",
            ["nirs/aux1/name"] = "belt []",
            ["nirs/aux1/dataUnit"] = "uV []",
            ["nirs/aux1/dataTimeSeries"] = "FloatingPoint64 [3,1]",
            ["nirs/aux1/time"] = "FloatingPoint64 [3]",
        };
        Assert.Equal(expected, expected.Keys.ToDictionary(path => path, Shape));
    }

    [Fact]
    public void An_assumed_distance_is_kept_without_inventing_positions()
    {
        var path = Written(SampleSnirf.Clean() with { Montage = Montage.Empty with { AssumedDistanceMm = 32 } });

        var recording = RecordingFiles.Read(path);

        Assert.Equal(32, recording.Montage.DistanceMm(new OptodePair(1, 1)));
        RecordingAssert.HasNotice(recording, "assumed distance of 32 mm");
        using var file = H5File.OpenRead(path);
        Assert.Equal(
            [double.NaN, double.NaN, double.NaN, double.NaN],
            file.Dataset("nirs/probe/sourcePos2D").Read<double[]>()
        );
    }

    private string Written(Recording recording)
    {
        RecordingFiles.Write(recording, _folder.PathOf("written.snirf"));
        return _folder.PathOf("written.snirf");
    }

    private void AssertRoundTrips(StreamKind kind, int iterations)
    {
        Channel[] motion = [new(new LabelKey("ACCEL_X"), "m/s^2"), new(new LabelKey("belt"), "µV")];
        var recordings =
            from pairs in Pairs
            from optical in Streams(kind, OpticalChannels(kind, pairs), startSeconds: 0)
            from early in Streams(StreamKind.Aux, motion, startSeconds: -0.3)
            from late in Streams(StreamKind.Aux, [new(new LabelKey("trigger"), Units.Arbitrary)], startSeconds: 0.7)
            from auxCount in Gen.Int[0, 2]
            from montage in Montages(pairs)
            from markers in Markers
            select new Recording([optical, .. new[] { early, late }.Take(auxCount)], montage, markers);

        recordings.Sample(
            recording => RecordingAssert.Identical(recording, RecordingFiles.Read(Written(recording))),
            iter: iterations,
            threads: 1
        );
    }
}
