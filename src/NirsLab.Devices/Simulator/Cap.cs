using NirsLab.Analysis.Maps;

namespace NirsLab.Devices.Simulator;

internal enum Patch
{
    LeftMotor,
    RightMotor,
    Vertex,
    Prefrontal,
}

internal sealed record LightPath(OptodePair Pair, Patch Patch, Point3 MidpointMm, double DistanceMm)
{
    public bool IsShort => DistanceMm < Montage.ShortPairLimitMm;
}

/// <summary>What the simulated subject wears: a montage, and where each of its light paths lies on the simulated head.</summary>
internal sealed record Cap(Montage Montage, IReadOnlyList<LightPath> Paths)
{
    // A flat probe has no place on a head, so it is laid over the top, out to the hand areas and a little beyond.
    private const double FlatProbeReach = 0.55;

    private static readonly string[] DefaultSites =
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
        return new Cap(
            montage,
            [
                .. layout.Pairs.Select(placed =>
                {
                    var midpoint = OnHead(placed.Position, layout.IsHead ? 1 : FlatProbeReach);
                    var nearest = StandardCap.Paths.MinBy(path => path.MidpointMm.DistanceTo(midpoint))!;
                    return new LightPath(placed.Pair, nearest.Patch, midpoint, montage.DistanceMm(placed.Pair)!.Value);
                }),
            ]
        );
    }

    /// <summary>Where an electrode lies on the simulated head: by its 10-5 name if it has one, since its montage may use any frame.</summary>
    public static Point3 OnHead(Electrode electrode)
    {
        var (x, y, z) = TenFive.Find(electrode.Label)?.PositionMm ?? electrode.PositionMm;
        var outward = Math.Atan2(double.Hypot(x, y), z) / double.DegreesToRadians(TenFive.RimDegrees);
        var round = Math.SinCos(Math.Atan2(y, x));
        return OnHead(new Point2(outward * round.Cos, outward * round.Sin), 1);
    }

    /// <summary>The same cap, with a dozen electrodes if it has none.</summary>
    public Cap WithElectrodes()
    {
        var sites = DefaultSites
            .Select(label => TenFive.Find(label)!)
            .Select(site => this == Standard ? site with { PositionMm = OnHead(site) } : site);
        return Montage.Electrodes.Count > 0 ? this : this with { Montage = Montage with { Electrodes = [.. sites] } };
    }

    private static Point3 OnHead(Point2 drawn, double reach)
    {
        var down = Math.SinCos(reach * drawn.DistanceTo(default) * Head.VertexToEarMm / Head.RadiusMm);
        var round = Math.SinCos(Math.Atan2(drawn.Y, drawn.X));
        return new Point3(down.Sin * round.Cos, down.Sin * round.Sin, down.Cos).Times(Head.RadiusMm);
    }
}
