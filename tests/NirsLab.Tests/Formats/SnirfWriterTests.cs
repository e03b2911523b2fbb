using CsCheck;
using NirsLab.Formats;
using PureHDF;

namespace NirsLab.Tests.Formats;

public sealed class SnirfWriterTests : IDisposable
{
    private static readonly Gen<double> AnyBits = Gen.OneOf(
        Gen.Double[-1e3, 1e3], Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.OneOf(double.NaN, -0.0, double.NegativeInfinity));

    private static readonly Gen<OptodePair[]> Pairs = Gen.Select(Gen.Int[1, 4], Gen.Int[1, 12], (source, detector) => new OptodePair(source, detector)).ArrayUnique[1, 7];

    private static readonly Gen<Marker[]> Markers = Gen
        .Select(Gen.Double[-5, 50], Gen.Double[0, 20], Gen.OneOf("1", "left hand", "左手/é", " "), Gen.Double[-2, 2])
        .Select((onset, duration, label, value) => new Marker(onset, duration, label, value))
        .Array[0, 6]
        .Select(markers => markers.OrderBy(marker => marker.OnsetSeconds).ThenBy(marker => marker.Label, StringComparer.Ordinal).ToArray());

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(StreamKind.Intensity)]
    [InlineData(StreamKind.OpticalDensity)]
    [InlineData(StreamKind.Hemoglobin)]
    public void What_is_written_reads_back_with_the_same_bits(StreamKind kind)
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

        recordings.Sample(recording => RecordingAssert.Identical(recording, RecordingFiles.Read(Written(recording))), iter: 100, threads: 1);
    }

    [Fact]
    public void Every_field_has_the_type_and_rank_that_the_specification_gives()
    {
        var clean = SampleSnirf.Clean();
        var belt = new RecordedStream(new("Aux", StreamKind.Aux, 1, [new(new LabelKey("belt"), "µV")]), new([0, 1, 2], [4, 5, 6], 1));
        var montage = clean.Montage with { Landmarks = [new("Nz", new(0, 90, 0))] };

        using var file = H5File.OpenRead(Written(clean with { Streams = [clean.Main, belt], Montage = montage, SubjectCode = "P07" }));

        string Shape(string path) => file.Dataset(path) is var dataset && dataset.Type.Class == H5DataTypeClass.VariableLength
            ? $"{dataset.Read<string[]>()[0]} [{string.Join(',', dataset.Space.Dimensions)}]"
            : $"{dataset.Type.Class}{dataset.Type.Size * 8} [{string.Join(',', dataset.Space.Dimensions)}]";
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
        Assert.Equal([double.NaN, double.NaN, double.NaN, double.NaN], file.Dataset("nirs/probe/sourcePos2D").Read<double[]>());
    }

    private static Channel[] OpticalChannels(StreamKind kind, OptodePair[] pairs) => kind == StreamKind.Hemoglobin
        ? [.. pairs.SelectMany(pair => Enum.GetValues<Chromophore>().Select(chromophore => new Channel(new HemoglobinKey(pair, chromophore), Units.Micromolar)))]
        : [.. pairs.SelectMany(pair => new[] { 850, 759.5 }.Select(wavelength => new Channel(
            new WavelengthKey(pair, wavelength), kind == StreamKind.OpticalDensity ? Units.OpticalDensity : pair.Source == 1 ? "V" : Units.Arbitrary)))];

    private static Gen<RecordedStream> Streams(StreamKind kind, Channel[] channels, double startSeconds) =>
        from intervals in Gen.Double[0.01, 1].Array[0, 12]
        from values in AnyBits.Array[(intervals.Length + 1) * channels.Length]
        let times = Enumerable.Range(0, intervals.Length + 1).Select(count => startSeconds + intervals.Take(count).Sum()).ToArray()
        select new RecordedStream(new StreamInfo("Stream", kind, 10, channels), new SampleBlock(times, values, channels.Length));

    /// <summary>In space, flat, both or absent; from mouse to giant; with holes in the numbering.</summary>
    private static Gen<Montage> Montages(OptodePair[] pairs)
    {
        static Gen<Point3> Points(double sizeMm, double leastZ) =>
            Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[leastZ, leastZ + 0.4], (x, y, z) => new Point3(x * sizeMm, y * sizeMm, z * sizeMm));
        static Optode[] Optodes(IEnumerable<int> numbers, string prefix, Point3[] points, bool spatial, bool flat) =>
        [
            .. numbers.Distinct().Order().Select((number, row) =>
                new Optode(number, $"{prefix}{number}", spatial ? points[row] : null, flat ? new Point2(points[row].Z, points[row].X) : null)),
        ];

        return
            from sizeMm in Gen.OneOf(2.0, 40, 900)
            from sources in Points(sizeMm, 0.1).Array[pairs.Length]
            from detectors in Points(sizeMm, 0.6).Array[pairs.Length]
            from spatial in Gen.Bool
            from flat in Gen.Bool
            from landmarks in Points(sizeMm, 0).Select(point => new Landmark("Cz", point)).Array[0, spatial ? 4 : 0]
            from assumedMm in Gen.Double[5, 50].Nullable()
            select new Montage(
                Optodes(pairs.Select(pair => pair.Source), "Tx", sources, spatial, flat),
                Optodes(pairs.Select(pair => pair.Detector), "Rx", detectors, spatial, flat))
            {
                Landmarks = landmarks,
                AssumedDistanceMm = assumedMm,
            };
    }

    private string Written(Recording recording)
    {
        RecordingFiles.Write(recording, _folder.PathOf("written.snirf"));
        return _folder.PathOf("written.snirf");
    }
}
