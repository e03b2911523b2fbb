using System.Diagnostics;
using NirsLab.Signal;
using NirsLab.Signal.Layouts;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// Finds where a response is centred, in mm, with x to the subject's right, y to the nose and z up. The origin is
/// between the ears if the montage has landmarks, and is otherwise the montage's origin. For a flat probe, it is the
/// middle of the drawing. A centre is null where nothing has weight.
/// </summary>
internal static class CentreOfGravity
{
    // Rounding must not give a midline site to one side.
    private const double MidlineMm = 1e-6;

    /// <summary>Returns the centre by absolute weight. A site on the midline belongs to neither hemisphere.</summary>
    public static Point3? Of(IEnumerable<(Point3 PositionMm, double Weight)> sites, Hemisphere side)
    {
        var sum = default(Point3);
        var total = 0.0;
        var finiteSites = sites.Where(site => double.IsFinite(site.Weight + site.PositionMm.Length()));
        foreach (var (position, weight) in finiteSites)
        {
            if (IsOn(side, position))
            {
                sum = sum.Plus(position.Times(Math.Abs(weight)));
                total += Math.Abs(weight);
            }
        }

        return total > 0 ? sum.Times(1 / total) : null;
    }

    /// <summary>Returns the centre of the long pairs' midpoints.</summary>
    public static Point3? OfPairs(Montage montage, IReadOnlyDictionary<OptodePair, double> responses, Hemisphere side)
    {
        if (HeadLayout.Of(montage, montage.LongOrAll([.. responses.Keys])) is not { } layout)
        {
            return null;
        }

        var frame = MeasuredFrame(montage);
        Point3 Place(PlacedPair placed)
        {
            if (layout.MmPerUnit is { } scale)
            {
                return new Point3(placed.Position.X * scale, placed.Position.Y * scale, 0);
            }

            var source = montage.Source(placed.Pair.Source)!.PositionMm!.Value;
            var detector = montage.Detector(placed.Pair.Detector)!.PositionMm!.Value;
            return InFrame(frame, source.Plus(detector).Times(0.5));
        }

        return Of(layout.Pairs.Select(placed => (Place(placed), responses[placed.Pair])), side);
    }

    /// <summary>
    /// Returns the centre of the drops in power. An electrode that the montage does not place is at its 10-5 position,
    /// if it has one.
    /// </summary>
    public static Point3? OfElectrodes(
        Montage montage,
        IReadOnlyDictionary<string, double> powerChanges,
        Hemisphere side
    )
    {
        // The 10-5 sphere's centre is above the ears, so its positions move to the origin that the optodes have.
        var frame = MeasuredFrame(montage);
        var standardFrame = frame is null ? null : HeadFrame.FromLandmarks(TenFive.Landmarks, [TenFive.At("Cz")]);
        Point3? Place(string label)
        {
            var placed = montage.Electrodes.FirstOrDefault(electrode =>
                electrode.Label.Equals(label, StringComparison.OrdinalIgnoreCase)
            );
            if (placed is not null)
            {
                return InFrame(frame, placed.PositionMm);
            }

            if (TenFive.Find(label) is { } standard)
            {
                return InFrame(standardFrame, standard.PositionMm);
            }

            return null;
        }

        var drops = new List<(Point3 PositionMm, double Weight)>();
        foreach (var (label, change) in powerChanges)
        {
            if (change < 0 && Place(label) is { } position)
            {
                drops.Add((position, change));
            }
        }

        return Of(drops, side);
    }

    private static bool IsOn(Hemisphere side, Point3 positionMm) =>
        side switch
        {
            Hemisphere.Both => true,
            Hemisphere.Left => positionMm.X < -MidlineMm,
            Hemisphere.Right => positionMm.X > MidlineMm,
            _ => throw new UnreachableException($"The side {side} has no bounds."),
        };

    private static HeadFrame? MeasuredFrame(Montage montage)
    {
        Point3[] optodes =
        [
            .. montage
                .Sources.Concat(montage.Detectors)
                .Select(optode => optode.PositionMm)
                .OfType<Point3>()
                .Where(position => double.IsFinite(position.Length())),
        ];
        var positions =
            optodes.Length > 0 ? optodes : [.. montage.Electrodes.Select(electrode => electrode.PositionMm)];
        return positions.Length == 0 ? null : HeadFrame.FromLandmarks(montage.Landmarks, positions);
    }

    private static Point3 InFrame(HeadFrame? frame, Point3 positionMm)
    {
        if (frame is null)
        {
            return positionMm;
        }

        var offset = positionMm.Minus(frame.CentreMm);
        return new Point3(offset.Dot(frame.Right), offset.Dot(frame.Forward), offset.Dot(frame.Up));
    }
}
