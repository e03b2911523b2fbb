using NirsLab.Analysis.Maps;

namespace NirsLab.Acquisition.Feed;

/// <summary>A <see cref="HeadLayout"/> as the browser takes it, with channels named as the traces' rows are.</summary>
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
    internal static MapSetup? Of(HeadLayout? layout) =>
        layout is null
            ? null
            : new(
                layout.IsHead,
                layout.OrientationAssumed,
                layout.SpacingUnits,
                layout.MmPerUnit,
                [
                    .. layout.Pairs.Select(pair => new MapSite(
                        pair.Pair.ToString(),
                        pair.Position.X,
                        pair.Position.Y,
                        pair.IsShort
                    )),
                ],
                layout.Sources,
                layout.Detectors
            );
}

public sealed record MapSite(string Row, double X, double Y, bool IsShort);
