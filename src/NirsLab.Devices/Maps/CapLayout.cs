using MathNet.Numerics.Statistics;

namespace NirsLab.Devices.Maps;

/// <summary>Places a pair's midpoint on the drawing.</summary>
internal sealed record CapPair(OptodePair Pair, Point2 Position, bool IsShort);

/// <summary>
/// Lays a montage flat, as the maps do, so that the simulator can put it on its own head. Whatever has no position is
/// left out.
/// </summary>
/// <param name="IsHead">
/// Seen from above, nose to +y, the subject's right to +x, with the ring through nasion and ears at radius 1 and lower
/// points outside it. Otherwise a flat probe, scaled equally in x and y to fit −1 to 1.
/// </param>
/// <param name="OrientationAssumed">It is drawn as a head, but no landmarks said which way it faces.</param>
/// <param name="SpacingUnits">The median long pair's length on the drawing.</param>
/// <param name="MmPerUnit">The scale of a flat probe. A head has no single scale.</param>
internal sealed record CapLayout(
    bool IsHead,
    bool OrientationAssumed,
    IReadOnlyList<CapPair> Pairs,
    IReadOnlyList<Point2> Sources,
    IReadOnlyList<Point2> Detectors,
    double SpacingUnits,
    double? MmPerUnit
)
{
    /// <summary>Returns the layout, or null when no pair has positions.</summary>
    internal static CapLayout? Of(Montage montage, IReadOnlyList<OptodePair> pairs)
    {
        Optode[] optodes = [.. montage.Sources, .. montage.Detectors];
        Point3[] positionsMm = [.. optodes.Select(InSpace).OfType<Point3>()];
        var inSpace =
            positionsMm.Length == 0
                ? null
                : OnHead(montage, pairs, positionsMm) ?? OnBestPlane(montage, pairs, positionsMm);
        return inSpace
            ?? Flat(montage, pairs, optode =>
                optode.FlatPositionMm is { } flat && double.IsFinite(flat.X + flat.Y) ? flat : null
            );
    }

    private static Point3? InSpace(Optode optode) =>
        optode.PositionMm is { } position && double.IsFinite(position.Length()) ? position : null;

    private static CapLayout? OnHead(Montage montage, IReadOnlyList<OptodePair> pairs, Point3[] positionsMm)
    {
        var measured = CapFrame.FromLandmarks(montage.Landmarks, positionsMm);
        return
            (measured ?? CapFrame.Assumed(positionsMm)) is { } frame
            && Arrange(montage, pairs, optode => InSpace(optode) is { } position ? frame.Project(position) : null)
                is { } layout
            ? layout with
            {
                IsHead = true,
                OrientationAssumed = measured is null,
            }
            : null;
    }

    private static CapLayout? OnBestPlane(Montage montage, IReadOnlyList<OptodePair> pairs, Point3[] positionsMm)
    {
        var plane = CapPlane.Fit(positionsMm);
        return Flat(montage, pairs, optode => InSpace(optode) is { } position ? plane.Project(position) : null);
    }

    private static CapLayout? Flat(Montage montage, IReadOnlyList<OptodePair> pairs, Func<Optode, Point2?> placeMm)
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
        Point2? Place(Optode optode) =>
            placeMm(optode) is { } point
                ? new Point2((point.X - ((left + right) / 2)) / mmPerUnit, (point.Y - ((bottom + top) / 2)) / mmPerUnit)
                : null;
        return mmPerUnit > 0 && Arrange(montage, pairs, Place) is { } layout
            ? layout with
            {
                MmPerUnit = mmPerUnit,
            }
            : null;
    }

    private static CapLayout? Arrange(Montage montage, IReadOnlyList<OptodePair> pairs, Func<Optode, Point2?> place)
    {
        var placed = new List<CapPair>();
        var lengths = new Dictionary<OptodePair, double>();
        foreach (var pair in pairs)
        {
            if (
                montage.Source(pair.Source) is { } source
                && place(source) is { } from
                && montage.Detector(pair.Detector) is { } detector
                && place(detector) is { } to
            )
            {
                placed.Add(
                    new CapPair(pair, new Point2((from.X + to.X) / 2, (from.Y + to.Y) / 2), montage.IsShort(pair))
                );
                lengths[pair] = from.DistanceTo(to);
            }
        }

        var longPairs = lengths.Keys.Where(pair => !montage.IsShort(pair)).ToList();
        var spacedPairs = longPairs.Count > 0 ? longPairs : [.. lengths.Keys];
        var spacing = spacedPairs.Select(pair => lengths[pair]).Where(length => length > 0).Median();
        return spacing > 0
            ? new CapLayout(
                IsHead: false,
                OrientationAssumed: false,
                placed,
                [.. montage.Sources.Select(place).OfType<Point2>()],
                [.. montage.Detectors.Select(place).OfType<Point2>()],
                spacing,
                MmPerUnit: null
            )
            : null;
    }
}
