using NirsLab.Signal.Layouts;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks how optode positions are projected for drawing.</summary>
public class HeadLayoutTests
{
    // The vertex, half-way to the right ear, the nasion's level, and half-way to the left ear.
    private static readonly Point3[] OnHeadMm = [new(0, 0, 90), new(60, 0, 60), new(0, 90, 0), new(-60, 0, 60)];
    private static readonly Point2[] SeenFromAbove = [new(0, 0), new(0.5, 0), new(0, 1), new(-0.5, 0)];

    [Theory]
    [InlineData("Nasion", "LPA", "RPA", 1)]
    [InlineData("Nz", "Al", "Ar", 1)]
    [InlineData("NAS", "left ear", "right_ear", -1)]
    public void Landmarks_set_the_frame_however_it_is_turned_moved_or_mirrored(
        string nasion,
        string left,
        string right,
        int handedness
    )
    {
        Point3 Moved(Point3 p) =>
            new(200 + p.Z, -50 + (0.6 * p.X) - (0.8 * p.Y), 30 + (handedness * ((0.8 * p.X) + (0.6 * p.Y))));
        var montage = InSpace([.. OnHeadMm.Select(Moved)]) with
        {
            Landmarks =
            [
                new(right, Moved(new(75, 0, 0))),
                new(nasion, Moved(new(0, 100, 0))),
                new(left, Moved(new(-80, 0, 0))),
            ],
        };

        var layout = Layout(montage);

        Assert.True(layout is { IsHead: true, OrientationAssumed: false, MmPerUnit: null });
        AssertPlaces(SeenFromAbove, [.. layout.Sources, .. layout.Detectors]);
    }

    [Fact]
    public void Without_usable_landmarks_a_head_about_the_origin_is_drawn_and_marked_as_assumed()
    {
        Landmark[] zeros = [new("Nz", default), new("LPA", default), new("RPA", default)];
        var layouts = new[] { Layout(InSpace(OnHeadMm)), Layout(InSpace(OnHeadMm) with { Landmarks = zeros }) };
        foreach (var layout in layouts)
        {
            Assert.True(layout is { IsHead: true, OrientationAssumed: true });
            AssertPlaces([new(0, 0.5), new(0, 0)], [.. layout.Pairs.Select(pair => pair.Position)]);
        }
    }

    [Fact]
    public void A_flat_probe_keeps_its_proportions_and_its_spacing_comes_from_long_pairs()
    {
        var layout = HeadLayout.Of(PairsApart(30, 8, 8), [Pair(1), Pair(2), Pair(3), Pair(4)])!;

        Assert.True(layout is { IsHead: false, OrientationAssumed: false, MmPerUnit: 50 });
        Assert.Equal(0.6, layout.SpacingUnits, 1e-9);
        Assert.Equal([false, true, true], layout.Pairs.Select(pair => pair.IsShort));
        AssertPlaces([new(0, -1), new(-0.22, 0), new(-0.22, 1)], [.. layout.Pairs.Select(pair => pair.Position)]);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.6, 500)]
    public void A_flat_probe_in_space_is_not_taken_for_a_head_nor_mirrored(double tiltSine, double heightMm)
    {
        Point2[] probeMm = [new(60, 0), new(100, 0), new(60, 20), new(100, 20)];
        var tiltCosine = Math.Sqrt(1 - (tiltSine * tiltSine));

        var layout = Layout(
            InSpace([.. probeMm.Select(p => new Point3(p.X, p.Y * tiltCosine, heightMm + (p.Y * tiltSine)))])
        );

        Assert.False(layout.IsHead);
        Assert.Equal(20, layout.MmPerUnit!.Value, 1e-9);
        AssertPlaces(
            [new(-1, -0.5), new(1, -0.5), new(-1, 0.5), new(1, 0.5)],
            [.. layout.Sources, .. layout.Detectors]
        );
    }

    [Fact]
    public void There_is_no_layout_without_positions()
    {
        Assert.Null(HeadLayout.Of(Montage.Empty, [Pair(1)]));
        Assert.Null(HeadLayout.Of(new Montage([new(1, "S1", null, null)], [new(1, "D1", null, null)]), [Pair(1)]));
        Assert.Null(HeadLayout.Of(InSpace(new Point3[4]), [Pair(1)]));
    }

    private static Montage InSpace(Point3[] mm) =>
        new(
            [new(1, "S1", mm[0], null), new(2, "S2", mm[1], null)],
            [new(1, "D1", mm[2], null), new(2, "D2", mm[3], null)]
        );

    private static HeadLayout Layout(Montage montage) => HeadLayout.Of(montage, [Pair(1), Pair(2)])!;

    private static void AssertPlaces(Point2[] expected, Point2[] actual) =>
        Assert.Equal(expected, actual, (a, b) => a.DistanceTo(b) < 1e-9);
}
