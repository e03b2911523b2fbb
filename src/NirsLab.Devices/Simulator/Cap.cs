using NirsLab.Analysis;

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

    public static Cap Standard { get; } = new(StandardCap.Montage, StandardCap.Paths);

    public static Cap Of(Montage montage)
    {
        var layout = HeadLayout.Of(montage, montage.Pairs) ?? throw new InputException("The simulated subject needs a montage with at least one optical channel.");
        return new Cap(montage, [.. layout.Pairs.Select(placed =>
        {
            var midpoint = OnHead(placed.Position, layout.IsHead ? 1 : FlatProbeReach);
            var nearest = StandardCap.Paths.MinBy(path => path.MidpointMm.DistanceTo(midpoint))!;
            return new LightPath(placed.Pair, nearest.Patch, midpoint, montage.DistanceMm(placed.Pair)!.Value);
        })]);
    }

    private static Point3 OnHead(Point2 drawn, double reach)
    {
        var (down, round) = (Math.SinCos(reach * drawn.DistanceTo(default) * Head.VertexToEarMm / Head.RadiusMm), Math.SinCos(Math.Atan2(drawn.Y, drawn.X)));
        return new Point3(down.Sin * round.Cos, down.Sin * round.Sin, down.Cos).Times(Head.RadiusMm);
    }
}
