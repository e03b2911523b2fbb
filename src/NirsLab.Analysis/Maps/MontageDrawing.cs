namespace NirsLab.Analysis.Maps;

/// <summary>Every optode, channel and electrode of a saved montage, in the units of <see cref="HeadLayout"/>.</summary>
/// <param name="MarkRadius">In hundredths of a unit; smaller where optodes crowd.</param>
internal sealed record MontageDrawing(
    bool IsHead,
    double MarkRadius,
    IReadOnlyList<(OptodeKind Kind, Optode Optode, Point2 At)> Optodes,
    IReadOnlyList<(OptodePair Pair, Point2 From, Point2 To)> Channels,
    IReadOnlyList<(Electrode Electrode, Point2 At)> Electrodes
)
{
    private const double UsualRadius = 4;

    public static Point2 OnTenFiveHead(Point3 positionMm)
    {
        var radius =
            Math.Atan2(double.Hypot(positionMm.X, positionMm.Y), positionMm.Z)
            / double.DegreesToRadians(TenFive.RimDegrees);
        var (sine, cosine) = Math.SinCos(Math.Atan2(positionMm.Y, positionMm.X));
        return new Point2(radius * cosine, radius * sine);
    }

    /// <summary>With electrodes that have no position of their own at the 10-5 position of their name, where there is a head to put them on.</summary>
    public static MontageDrawing Of(Montage montage, IEnumerable<string> electrodeNames)
    {
        var drawing = Of(montage);
        var named = electrodeNames
            .Except(drawing.Electrodes.Select(placed => placed.Electrode.Label), StringComparer.OrdinalIgnoreCase)
            .Select(name => TenFive.Find(name) is { } site ? site with { Label = name } : null)
            .OfType<Electrode>()
            .ToList();
        return named.Count > 0 && (drawing.IsHead || drawing.Optodes.Count == 0)
            ? drawing with
            {
                IsHead = true,
                Electrodes =
                [
                    .. drawing.Electrodes,
                    .. named.Select(electrode => (electrode, OnTenFiveHead(electrode.PositionMm))),
                ],
            }
            : drawing;
    }

    public static MontageDrawing Of(Montage montage)
    {
        List<(OptodeKind Kind, Optode Optode)> all =
        [
            .. montage.Sources.Select(optode => (OptodeKind.Source, optode)),
            .. montage.Detectors.Select(optode => (OptodeKind.Detector, optode)),
        ];
        var layout = montage.IsOnTenFiveHead() ? null : HeadLayout.Of(montage, montage.Pairs);
        var electrodePositions = montage.Electrodes.Select(electrode => electrode.PositionMm).ToList();
        Func<Point3, Point2>? project =
            montage.IsOnTenFiveHead() ? OnTenFiveHead
            : electrodePositions.Count > 0
            && (HeadFrame.FromLandmarks(montage.Landmarks, electrodePositions) ?? HeadFrame.Assumed(electrodePositions))
                is { } frame
                ? frame.Project
            : null;

        // A layout lists, in order, the optodes that have the kind of position which it was drawn from.
        var inSpace = all.FindAll(entry => entry.Optode.PositionMm is not null);
        var drawn = inSpace.Count > 0 ? inSpace : all.FindAll(entry => entry.Optode.FlatPositionMm is not null);
        var points = montage.IsOnTenFiveHead()
            ? drawn.Select(entry => OnTenFiveHead(entry.Optode.PositionMm!.Value))
            : layout?.Sources.Concat(layout.Detectors) ?? [];
        List<(OptodeKind Kind, Optode Optode, Point2 At)> optodes =
        [
            .. drawn.Zip(points, (entry, at) => (entry.Kind, entry.Optode, at)),
        ];
        var places = optodes.ToDictionary(entry => (entry.Kind, entry.Optode.Index), entry => entry.At);
        return new MontageDrawing(
            layout?.IsHead ?? project is not null,
            Math.Clamp(Math.Round(22 * layout?.SpacingUnits ?? UsualRadius, 1), 1.5, UsualRadius),
            optodes,
            [
                .. from pair in montage.Pairs
                where
                    places.ContainsKey((OptodeKind.Source, pair.Source))
                    && places.ContainsKey((OptodeKind.Detector, pair.Detector))
                select (pair, places[(OptodeKind.Source, pair.Source)], places[(OptodeKind.Detector, pair.Detector)]),
            ],
            project is null
                ? []
                : [.. montage.Electrodes.Select(electrode => (electrode, project(electrode.PositionMm)))]
        );
    }
}
