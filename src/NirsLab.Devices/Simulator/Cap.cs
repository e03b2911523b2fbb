using NirsLab.Signal.Layouts;

namespace NirsLab.Devices.Simulator;

/// <summary>
/// Describes what the simulated subject wears: a montage, and where each of its light paths lies on the head.
/// </summary>
internal sealed record Cap(Montage Montage, IReadOnlyList<LightPath> Paths)
{
    // A flat probe has no position on a head, so it is laid over the top of the head. It reaches this share of the way
    // to the ears, a little beyond the hand areas.
    private const double FlatProbeReach = 0.55;

    private static readonly string[] DefaultElectrodes =
    [
        "Fp1",
        "Fp2",
        "F3",
        "Fz",
        "F4",
        "C3",
        "Cz",
        "C4",
        "P3",
        "Pz",
        "P4",
        "Oz",
    ];

    public static Cap Standard { get; } = new(StandardCap.Montage, StandardCap.Paths);

    public static Cap Of(Montage montage)
    {
        var layout = HeadLayout.Of(montage, montage.Pairs)
            ?? throw new InputException("The simulated subject needs a montage with at least one optical channel.");
        var paths = new List<LightPath>();
        foreach (var placed in layout.Pairs)
        {
            var midpoint = OnHead(placed.Position, layout.IsHead ? 1 : FlatProbeReach);
            var nearest = StandardCap.Paths.MinBy(path => path.MidpointMm.DistanceTo(midpoint))!;
            paths.Add(new LightPath(placed.Pair, nearest.Patch, midpoint, montage.DistanceMm(placed.Pair)!.Value));
        }

        return new Cap(montage, paths);
    }

    /// <summary>
    /// Returns where an electrode lies on the simulated head. A 10-5 name takes precedence over the montage's position,
    /// which may be in any coordinate system.
    /// </summary>
    public static Point3 OnHead(Electrode electrode)
    {
        var (x, y, z) = TenFive.Find(electrode.Label)?.PositionMm ?? electrode.PositionMm;
        var drawnRadius = Math.Atan2(double.Hypot(x, y), z) / double.DegreesToRadians(TenFive.RimDegrees);
        var azimuth = Math.SinCos(Math.Atan2(y, x));
        return OnHead(new Point2(drawnRadius * azimuth.Cos, drawnRadius * azimuth.Sin), 1);
    }

    /// <summary>Returns the same cap, with a dozen electrodes if it has none.</summary>
    public Cap WithElectrodes()
    {
        if (Montage.Electrodes.Count > 0)
        {
            return this;
        }

        var electrodes = DefaultElectrodes.Select(label => TenFive.Find(label)!);
        if (this == Standard)
        {
            electrodes = electrodes.Select(electrode => electrode with { PositionMm = OnHead(electrode) });
        }

        return this with
        {
            Montage = Montage with { Electrodes = [.. electrodes] },
        };
    }

    /// <summary>
    /// Maps a point of the flat head drawing onto the sphere. A radius of 1 in the drawing goes to the given share of
    /// the arc from Cz to the ears.
    /// </summary>
    private static Point3 OnHead(Point2 drawn, double reach)
    {
        var arcFromVertexMm = reach * drawn.DistanceTo(default) * Head.VertexToEarMm;
        var polar = Math.SinCos(arcFromVertexMm / Head.RadiusMm);
        var azimuth = Math.SinCos(Math.Atan2(drawn.Y, drawn.X));
        return new Point3(polar.Sin * azimuth.Cos, polar.Sin * azimuth.Sin, polar.Cos).Times(Head.RadiusMm);
    }
}
