using NirsLab.Signal.Layouts;

namespace NirsLab.Acquisition.Feed;

/// <summary>
/// Describes a <see cref="HeadLayout"/> for the browser, with channels named as the traces' rows are.
/// </summary>
public sealed record MapSetup(
    bool IsHead,
    bool OrientationAssumed,
    double Spacing,
    double? MmPerUnit,
    IReadOnlyList<MapSite> Sites,
    IReadOnlyList<Point2> Sources,
    IReadOnlyList<Point2> Detectors
)
{
    public static MapSetup? Of(HeadLayout? layout)
    {
        if (layout is null)
        {
            return null;
        }

        var sites = layout.Pairs.Select(placed => new MapSite(
            placed.Pair.ToString(),
            placed.Position.X,
            placed.Position.Y,
            placed.IsShort
        ));
        return new MapSetup(
            layout.IsHead,
            layout.OrientationAssumed,
            layout.SpacingUnits,
            layout.MmPerUnit,
            [.. sites],
            layout.Sources,
            layout.Detectors
        );
    }
}

/// <summary>Places one pair on the map.</summary>
public sealed record MapSite(string Row, double X, double Y, bool IsShort);
