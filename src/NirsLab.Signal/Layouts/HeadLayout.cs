using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Layouts;

/// <summary>Where to draw a montage. Whatever has no position is left out; the rest keeps its order.</summary>
/// <param name="IsHead">
/// True for a head seen from above, nose to +y, the subject's right to +x, with the ring through nasion and
/// ears at radius 1 and lower points outside it. False for a flat probe, scaled equally in x and y to fit −1 to 1.
/// </param>
/// <param name="OrientationAssumed">
/// Whether it is drawn as a head although no landmarks said which way it faces.
/// </param>
/// <param name="SpacingUnits">The median long pair's length on the drawing.</param>
/// <param name="MmPerUnit">The scale of a flat probe. A head has no single scale.</param>
public sealed record HeadLayout(
    bool IsHead,
    bool OrientationAssumed,
    IReadOnlyList<PlacedPair> Pairs,
    IReadOnlyList<Point2> Sources,
    IReadOnlyList<Point2> Detectors,
    double SpacingUnits,
    double? MmPerUnit
)
{
    /// <summary>
    /// Lays the montage out on a head if it can, and otherwise flat. Returns null when no pair has positions.
    /// </summary>
    public static HeadLayout? Of(Montage montage, IReadOnlyList<OptodePair> pairs)
    {
        Optode[] optodes = [.. montage.Sources, .. montage.Detectors];
        Point3[] positionsMm = [.. optodes.Select(PositionOf).OfType<Point3>()];
        HeadLayout? layout = null;
        if (positionsMm.Length > 0)
        {
            layout = OnHead(montage, pairs, positionsMm) ?? OnBestPlane(montage, pairs, positionsMm);
        }

        return layout ?? Flat(montage, pairs, FlatPositionOf);
    }

    private static Point2? FlatPositionOf(Optode optode) =>
        optode.FlatPositionMm is { } flat && double.IsFinite(flat.X + flat.Y) ? flat : null;

    private static Point3? PositionOf(Optode optode) =>
        optode.PositionMm is { } position && double.IsFinite(position.Length()) ? position : null;

    private static HeadLayout? OnHead(Montage montage, IReadOnlyList<OptodePair> pairs, Point3[] positionsMm)
    {
        var measured = HeadFrame.FromLandmarks(montage.Landmarks, positionsMm);
        var frame = measured ?? HeadFrame.Assumed(positionsMm);
        if (frame is null)
        {
            return null;
        }

        var layout = Arrange(montage, pairs, optode =>
            PositionOf(optode) is { } position ? frame.Project(position) : null
        );
        return layout is null ? null : layout with { IsHead = true, OrientationAssumed = measured is null };
    }

    private static HeadLayout? OnBestPlane(Montage montage, IReadOnlyList<OptodePair> pairs, Point3[] positionsMm)
    {
        var plane = ProbePlane.Fit(positionsMm);
        return Flat(montage, pairs, optode => PositionOf(optode) is { } position ? plane.Project(position) : null);
    }

    private static HeadLayout? Flat(Montage montage, IReadOnlyList<OptodePair> pairs, Func<Optode, Point2?> placeMm)
    {
        Point2[] pointsMm =
        [
            .. montage.Sources.Concat(montage.Detectors).Select(placeMm).OfType<Point2>().DefaultIfEmpty(),
        ];
        var left = pointsMm.Min(point => point.X);
        var right = pointsMm.Max(point => point.X);
        var bottom = pointsMm.Min(point => point.Y);
        var top = pointsMm.Max(point => point.Y);
        var mmPerUnit = Math.Max(right - left, top - bottom) / 2;
        if (!(mmPerUnit > 0))
        {
            return null;
        }

        var centre = new Point2((left + right) / 2, (bottom + top) / 2);
        Point2 Scaled(Point2 point) => new((point.X - centre.X) / mmPerUnit, (point.Y - centre.Y) / mmPerUnit);

        var layout = Arrange(montage, pairs, optode => placeMm(optode) is { } point ? Scaled(point) : null);
        return layout is null ? null : layout with { MmPerUnit = mmPerUnit };
    }

    private static HeadLayout? Arrange(Montage montage, IReadOnlyList<OptodePair> pairs, Func<Optode, Point2?> place)
    {
        Point2? PlaceIfAny(Optode? optode) => optode is null ? null : place(optode);

        var placed = new List<PlacedPair>();
        var lengths = new Dictionary<OptodePair, double>();
        foreach (var pair in pairs)
        {
            if (
                PlaceIfAny(montage.Source(pair.Source)) is { } from
                && PlaceIfAny(montage.Detector(pair.Detector)) is { } to
            )
            {
                var middle = new Point2((from.X + to.X) / 2, (from.Y + to.Y) / 2);
                placed.Add(new PlacedPair(pair, middle, montage.IsShort(pair)));
                lengths[pair] = from.DistanceTo(to);
            }
        }

        var spacing = montage
            .LongOrAll([.. lengths.Keys])
            .Select(pair => lengths[pair])
            .Where(length => length > 0)
            .Median();
        if (!(spacing > 0))
        {
            return null;
        }

        return new HeadLayout(
            IsHead: false,
            OrientationAssumed: false,
            placed,
            [.. montage.Sources.Select(place).OfType<Point2>()],
            [.. montage.Detectors.Select(place).OfType<Point2>()],
            spacing,
            MmPerUnit: null
        );
    }
}
