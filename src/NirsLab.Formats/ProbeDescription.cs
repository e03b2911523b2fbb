namespace NirsLab.Formats;

/// <summary>What a file says of its probe, in its own unit. Every format makes a montage of it by the same rules.</summary>
internal sealed record ProbeDescription(ProbeLayout? Named3D, ProbeLayout? Named2D, string? Unit)
{
    /// <summary>Whether we wrote the unit ourselves, so that a probe of unusual size is not taken for a mislabelled one.</summary>
    public bool IsUnitConfirmed { get; init; }

    public string[] SourceLabels { get; init; } = [];

    public string[] DetectorLabels { get; init; } = [];

    public double? AssumedDistanceMm { get; init; }

    /// <summary>Given the millimetres per unit.</summary>
    public Func<double, IReadOnlyList<Landmark>> Landmarks { get; init; } = _ => [];

    public Montage ToMontage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var (spatial, flat) = ChooseLayouts(Named3D, Named2D, notices);
        var scale = MillimetresPerUnit((spatial ?? flat)?.Distances(pairs) ?? [], options, notices);
        if (scale is null)
        {
            spatial = null;
            flat = null;
        }

        var montage = new Montage(
            Optodes("S", SourceLabels, spatial?.Sources, flat?.Sources, scale ?? 1),
            Optodes("D", DetectorLabels, spatial?.Detectors, flat?.Detectors, scale ?? 1)
        )
        {
            // Landmarks in space say nothing about where a flat probe lay.
            Landmarks = spatial is null ? [] : Landmarks(scale ?? 1),
        };

        var unplaced = pairs.Where(pair => montage.DistanceMm(pair) is null).Select(pair => pair.ToString()).ToList();
        montage = montage with
        {
            AssumedDistanceMm = AssumedDistanceMm is > 0 and < double.PositiveInfinity ? AssumedDistanceMm : null,
        };
        if (unplaced.Count > 0)
        {
            var which = unplaced.Count == pairs.Count ? "any pair" : StreamNotices.List(unplaced);
            notices.Add(
                montage.AssumedDistanceMm is { } distanceMm
                    ? $"There are no optode positions for {which}. The file gives an assumed distance of {distanceMm:0.##} mm."
                    : $"There are no optode positions for {which}. Give the source-detector distance before computing concentrations."
            );
        }

        return montage;
    }

    private static (ProbeLayout? Spatial, ProbeLayout? Flat) ChooseLayouts(
        ProbeLayout? named3D,
        ProbeLayout? named2D,
        List<string> notices
    )
    {
        if (named3D is { IsFlat: false })
        {
            return (named3D, named2D);
        }

        if (named3D is null && named2D is { IsFlat: false })
        {
            notices.Add("The 2-D positions have a third column that is not zero, so they were read as 3-D.");
            return (named2D, null);
        }

        // The 2-D arrays may be a drawing, so flat 3-D ones are the better measure.
        return (null, named3D ?? named2D);
    }

    private double? MillimetresPerUnit(IReadOnlyList<double> pairDistances, ReadOptions options, List<string> notices)
    {
        if (options.LengthUnit is { } given)
        {
            return LengthUnits.MillimetresPer(given)
                ?? throw new InputException($"\"{given}\" is no length unit. Give mm, cm or m.");
        }

        return IsUnitConfirmed && LengthUnits.MillimetresPer(Unit) is { } confirmed
            ? confirmed
            : LengthUnits.Choose(Unit, pairDistances, notices);
    }

    private static List<Optode> Optodes(
        string prefix,
        string[] labels,
        Point3?[]? spatial,
        Point3?[]? flat,
        double scale
    )
    {
        var optodes = new List<Optode>();
        for (var row = 0; row < Math.Max(labels.Length, (spatial ?? flat)?.Length ?? 0); row++)
        {
            var plain = new Optode(row + 1, $"{prefix}{row + 1}", null, null);
            Point3? positionMm = spatial?.ElementAtOrDefault(row) is { } point
                ? new(point.X * scale, point.Y * scale, point.Z * scale)
                : null;

            // Beside positions in space the flat ones are a drawing, and must never supply a distance.
            Point2? flatMm =
                (spatial is null || positionMm is not null) && flat?.ElementAtOrDefault(row) is { } drawn
                    ? new(drawn.X * scale, drawn.Y * scale)
                    : null;
            var optode = new Optode(
                plain.Index,
                labels.ElementAtOrDefault(row) is { Length: > 0 } label ? label : plain.Label,
                positionMm,
                flatMm
            );

            // A row that says nothing only keeps the numbering.
            if (optode != plain)
            {
                optodes.Add(optode);
            }
        }

        return optodes;
    }
}
