using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading SNIRF probes.</summary>
public sealed class SnirfProbeTests
{
    private static readonly OptodePair First = new(1, 1);

    private readonly SampleSnirf _file = new();

    [Theory]
    [InlineData("cm", 0.1, null)]
    [InlineData("m", 0.001, null)]
    [InlineData("mm", 0.1, "read as cm")]
    [InlineData("mm", 0.001, "read as m.")]
    [InlineData("m", 1, "read as mm")]
    [InlineData("unknown", 0.1, "cm was assumed")]
    public void Positions_come_out_in_millimetres(string label, double storedPerMm, string? notice)
    {
        _file.Tags["LengthUnit"] = label;
        Place("3D", Scaled(Sources, storedPerMm), Scaled(Detectors, storedPerMm));

        var recording = _file.Read();

        Assert.Equal(30, recording.Montage.DistanceMm(First)!.Value, 1e-9);
        Assert.Equal(notice is null ? [] : [RecordingAssert.HasNotice(recording, notice)], recording.Notices);
    }

    [Fact]
    public void The_correction_of_a_length_unit_can_be_overridden()
    {
        Place("3D", Scaled(Sources, 0.1), Scaled(Detectors, 0.1));

        var recording = _file.Read(new ReadOptions { LengthUnit = "mm" });

        Assert.Equal(3, recording.Montage.DistanceMm(First)!.Value, 1e-9);
        Assert.Empty(recording.Notices);
    }

    [Theory]
    [InlineData("2-D only")]
    [InlineData("2-D with a zero third column")]
    [InlineData("3-D with zero heights")]
    [InlineData("3-D all zero")]
    public void A_flat_probe_has_flat_positions_only(string form)
    {
        static double[,] Flat(double[,] points, int columns) =>
            Matrix(points.GetLength(0), columns, (row, column) => column < 2 ? points[row, column] : 0);
        RemovePositions();
        var columns = form is "2-D only" or "3-D all zero" ? 2 : 3;
        Place(form == "3-D with zero heights" ? "3D" : "2D", Flat(Sources, columns), Flat(Detectors, columns));
        if (form == "3-D all zero")
        {
            Place("3D", new double[2, 3], new double[3, 3]);
        }

        var montage = _file.Read().Montage;

        Assert.Equal(new Optode(2, "D2", null, new Point2(30, 20)), montage.Detector(2));
        Assert.Equal(30, montage.DistanceMm(First));
    }

    [Fact]
    public void Heights_in_the_2D_arrays_are_not_thrown_away()
    {
        RemovePositions();
        Place("2D", Sources, Detectors);

        var recording = _file.Read();

        RecordingAssert.Identical(Clean(), recording);
        RecordingAssert.HasNotice(recording, "read as 3-D");
    }

    [Fact]
    public void A_drawing_never_supplies_a_distance()
    {
        var detectors = Detectors;
        detectors[0, 0] = double.NaN;
        Place("3D", Sources, detectors);
        Place("2D", Scaled(Sources, 0.01, columns: 2), Scaled(Detectors, 0.01, columns: 2));

        var recording = _file.Read();

        Assert.Null(recording.Montage.DistanceMm(First));
        Assert.Equal(30, recording.Montage.DistanceMm(new OptodePair(2, 2)));
        RecordingAssert.HasNotice(recording, "no optode positions for S1_D1, S2_D1");
    }

    [Fact]
    public void One_optode_may_be_a_flat_vector()
    {
        _file.Nirs["data1"] = Block([0, 1, 2, 3]);
        _file.Probe["sourcePos3D"] = new[] { 0.0, 0, 10 };

        Assert.Equal([new Optode(1, "S1", new Point3(0, 0, 10), null)], _file.Read().Montage.Sources);
    }

    [Fact]
    public void Without_positions_the_signal_loads_and_the_distance_is_asked_for()
    {
        RemovePositions();

        var recording = _file.Read();

        RecordingAssert.Identical(Clean().Main.Samples, recording.Main.Samples);
        Assert.Null(recording.Montage.DistanceMm(First));
        RecordingAssert.HasNotice(recording, "Give the source-detector distance");
    }

    [Fact]
    public void Labels_and_named_landmarks_are_kept()
    {
        _file.Probe["sourceLabels"] = new[,]
        {
            { "Tx1 760", "Tx1 850" },
            { "Tx2 760", "Tx2 850" },
        };
        _file.Probe["landmarkLabels"] = new[] { "Nz", "Cz" };
        _file.Probe["landmarkPos3D"] = new double[,]
        {
            { 0, 0, 90, 2 },
            { 1, 1, 1, 0 },
            { 0, 90, 0, 1 },
        };

        var montage = _file.Read().Montage;

        Assert.Equal(["Tx1 760", "Tx2 760"], montage.Sources.Select(source => source.Label));
        Assert.Equal(
            [new Landmark("Cz", new Point3(0, 0, 90)), new Landmark("Nz", new Point3(0, 90, 0))],
            montage.Landmarks
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Broken_landmarks_are_skipped(bool asText)
    {
        _file.Probe["landmarkPos3D"] = asText
            ? "none"
            : new double[,]
            {
                { 1, 2 },
                { 3, 4 },
            };

        var recording = _file.Read();

        RecordingAssert.Identical(Clean(), recording);
        RecordingAssert.HasNotice(recording, "landmarkPos3D is broken");
    }

    private void Place(string suffix, double[,] sources, double[,] detectors)
    {
        _file.Probe[$"sourcePos{suffix}"] = sources;
        _file.Probe[$"detectorPos{suffix}"] = detectors;
    }

    private void RemovePositions()
    {
        _file.Probe.Remove("sourcePos3D");
        _file.Probe.Remove("detectorPos3D");
    }
}
