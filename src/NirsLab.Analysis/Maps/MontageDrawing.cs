using NirsLab.Signal.Layouts;

namespace NirsLab.Analysis.Maps;

/// <summary>Every optode, channel and electrode of a saved montage, in the units of <see cref="HeadLayout"/>.</summary>
/// <param name="MarkRadius">The radius of a mark, in hundredths of a unit. It is smaller where optodes crowd.</param>
public sealed record MontageDrawing(
    bool IsHead,
    double MarkRadius,
    IReadOnlyList<(OptodeKind Kind, Optode Optode, Point2 At)> Optodes,
    IReadOnlyList<(OptodePair Pair, Point2 From, Point2 To)> Channels,
    IReadOnlyList<(Electrode Electrode, Point2 At)> Electrodes
)
{
    private const double UsualRadius = 4;
    private const double MinRadius = 1.5;
    private const double RadiusPerSpacingUnit = 22;

    /// <summary>Projects a position on the 10-5 sphere so that the sphere's rim lies at radius 1.</summary>
    public static Point2 OnTenFiveHead(Point3 positionMm)
    {
        var fromVertex = Math.Atan2(double.Hypot(positionMm.X, positionMm.Y), positionMm.Z);
        var radius = fromVertex / double.DegreesToRadians(TenFive.RimDegrees);
        var (sine, cosine) = Math.SinCos(Math.Atan2(positionMm.Y, positionMm.X));
        return new Point2(radius * cosine, radius * sine);
    }

    /// <summary>
    /// Draws a montage, and adds the named electrodes that it lacks at their 10-5 positions. A flat probe has no head
    /// to put them on, so it gets none.
    /// </summary>
    public static MontageDrawing Of(Montage montage, IEnumerable<string> electrodeNames)
    {
        var drawing = Of(montage);
        var named = electrodeNames
            .Except(drawing.Electrodes.Select(placed => placed.Electrode.Label), StringComparer.OrdinalIgnoreCase)
            .Select(name => TenFive.Find(name) is { } position ? position with { Label = name } : null)
            .OfType<Electrode>()
            .ToList();
        var isFlatProbe = !drawing.IsHead && drawing.Optodes.Count > 0;
        if (named.Count == 0 || isFlatProbe)
        {
            return drawing;
        }

        var added = named.Select(electrode => (electrode, OnTenFiveHead(electrode.PositionMm)));
        return drawing with { IsHead = true, Electrodes = [.. drawing.Electrodes, .. added] };
    }

    public static MontageDrawing Of(Montage montage)
    {
        var layout = montage.IsOnTenFiveHead() ? null : HeadLayout.Of(montage, montage.Pairs);
        var optodes = PlaceOptodes(montage, layout);
        var points = optodes.ToDictionary(entry => (entry.Kind, entry.Optode.Index), entry => entry.At);

        var channels = new List<(OptodePair Pair, Point2 From, Point2 To)>();
        foreach (var pair in montage.Pairs)
        {
            if (
                points.TryGetValue((OptodeKind.Source, pair.Source), out var from)
                && points.TryGetValue((OptodeKind.Detector, pair.Detector), out var to)
            )
            {
                channels.Add((pair, from, to));
            }
        }

        var project = ElectrodeProjection(montage);
        var electrodes = new List<(Electrode Electrode, Point2 At)>();
        if (project is not null)
        {
            electrodes.AddRange(montage.Electrodes.Select(electrode => (electrode, project(electrode.PositionMm))));
        }

        var isHead = layout?.IsHead ?? (project is not null);
        var radius = layout is null ? UsualRadius : RadiusPerSpacingUnit * layout.SpacingUnits;
        var markRadius = Math.Clamp(Math.Round(radius, 1), MinRadius, UsualRadius);
        return new MontageDrawing(isHead, markRadius, optodes, channels, electrodes);
    }

    private static List<(OptodeKind Kind, Optode Optode, Point2 At)> PlaceOptodes(Montage montage, HeadLayout? layout)
    {
        List<(OptodeKind Kind, Optode Optode)> all =
        [
            .. montage.Sources.Select(optode => (OptodeKind.Source, optode)),
            .. montage.Detectors.Select(optode => (OptodeKind.Detector, optode)),
        ];

        // A layout's points match, in order, the optodes with a 3D position or, if none has one, those with a flat
        // position.
        var with3DPosition = all.FindAll(entry => entry.Optode.PositionMm is not null);
        var drawn =
            with3DPosition.Count > 0 ? with3DPosition : all.FindAll(entry => entry.Optode.FlatPositionMm is not null);
        var points = layout?.Sources.Concat(layout.Detectors) ?? [];
        if (montage.IsOnTenFiveHead())
        {
            points = drawn.Select(entry => OnTenFiveHead(entry.Optode.PositionMm!.Value));
        }

        return [.. drawn.Zip(points, (entry, point) => (entry.Kind, entry.Optode, point))];
    }

    /// <summary>Returns how to draw the electrodes' positions, or null if they lie on no head.</summary>
    private static Func<Point3, Point2>? ElectrodeProjection(Montage montage)
    {
        if (montage.IsOnTenFiveHead())
        {
            return OnTenFiveHead;
        }

        var positions = montage.Electrodes.Select(electrode => electrode.PositionMm).ToList();
        if (positions.Count == 0)
        {
            return null;
        }

        var frame = HeadFrame.FromLandmarks(montage.Landmarks, positions) ?? HeadFrame.Assumed(positions);
        return frame is null ? null : frame.Project;
    }
}
