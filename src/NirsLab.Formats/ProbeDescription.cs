namespace NirsLab.Formats;

/// <summary>
/// Holds what a file says of its probe, in the file's unit, so that every format makes a montage by the same rules.
/// </summary>
internal sealed record ProbeDescription(ProbeLayout? Stored3D, ProbeLayout? Stored2D, string? Unit)
{
    /// <summary>
    /// Gets whether we wrote the unit ourselves, so that a probe of unusual size is not taken for a mislabelled one.
    /// </summary>
    public bool IsUnitConfirmed { get; init; }

    public string[] SourceLabels { get; init; } = [];

    public string[] DetectorLabels { get; init; } = [];

    public double? AssumedDistanceMm { get; init; }

    /// <summary>Gets the function that reads the landmarks, given the millimetres per unit.</summary>
    public Func<double, IReadOnlyList<Landmark>> Landmarks { get; init; } = _ => [];

    /// <summary>Returns the montage in millimetres, and adds notices of what had to be assumed.</summary>
    public Montage ToMontage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var (spatial, flat) = ChooseLayouts(Stored3D, Stored2D, notices);
        var pairDistances = (spatial ?? flat)?.Distances(pairs) ?? [];
        var knownScale = MillimetresPerUnit(pairDistances, options, notices);
        if (knownScale is null)
        {
            spatial = null;
            flat = null;
        }

        var scale = knownScale ?? 1;
        var sources = Optodes("S", SourceLabels, spatial?.Sources, flat?.Sources, scale);
        var detectors = Optodes("D", DetectorLabels, spatial?.Detectors, flat?.Detectors, scale);

        // Landmarks are 3-D, so they mean nothing beside a flat probe.
        var montage = new Montage(sources, detectors) { Landmarks = spatial is null ? [] : Landmarks(scale) };

        var assumedMm = AssumedDistanceMm is > 0 and < double.PositiveInfinity ? AssumedDistanceMm : null;
        var unplaced = pairs.Where(pair => montage.DistanceMm(pair) is null).Select(pair => pair.ToString()).ToList();
        if (unplaced.Count > 0)
        {
            var which = unplaced.Count == pairs.Count ? "any pair" : StreamNotices.List(unplaced);
            var consequence = assumedMm is null
                ? "Give the source-detector distance before computing concentrations."
                : $"The file gives an assumed distance of {assumedMm:0.##} mm.";
            notices.Add($"There are no optode positions for {which}. {consequence}");
        }

        return montage with
        {
            AssumedDistanceMm = assumedMm,
        };
    }

    private static (ProbeLayout? Spatial, ProbeLayout? Flat) ChooseLayouts(
        ProbeLayout? stored3D,
        ProbeLayout? stored2D,
        List<string> notices
    )
    {
        if (stored3D is { IsFlat: false })
        {
            return (stored3D, stored2D);
        }

        if (stored3D is null && stored2D is { IsFlat: false })
        {
            notices.Add("The 2-D positions have a third column that is not zero, so they were read as 3-D.");
            return (stored2D, null);
        }

        // The 2-D arrays may be only a drawing, so 3-D arrays are preferred even if they are flat.
        return (null, stored3D ?? stored2D);
    }

    private double? MillimetresPerUnit(IReadOnlyList<double> pairDistances, ReadOptions options, List<string> notices)
    {
        if (options.LengthUnit is { } given)
        {
            var scale = LengthUnits.MillimetresPer(given);
            if (scale is null)
            {
                throw new InputException($"\"{given}\" is no length unit. Give mm, cm or m.");
            }

            return scale;
        }

        if (IsUnitConfirmed && LengthUnits.MillimetresPer(Unit) is { } confirmed)
        {
            return confirmed;
        }

        return LengthUnits.Choose(Unit, pairDistances, notices);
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
        var rowCount = Math.Max(labels.Length, (spatial ?? flat)?.Length ?? 0);
        for (var row = 0; row < rowCount; row++)
        {
            var blank = OptodeRows.Unplaced(prefix, row + 1);
            var optode = blank;
            if (labels.ElementAtOrDefault(row) is { Length: > 0 } label)
            {
                optode = optode with { Label = label };
            }

            if (spatial?.ElementAtOrDefault(row) is { } point)
            {
                optode = optode with { PositionMm = new Point3(point.X * scale, point.Y * scale, point.Z * scale) };
            }

            // When there are 3-D positions, the flat ones are only a drawing, and must never supply a distance.
            var mayHaveFlatPosition = spatial is null || optode.PositionMm is not null;
            if (mayHaveFlatPosition && flat?.ElementAtOrDefault(row) is { } drawn)
            {
                optode = optode with { FlatPositionMm = new Point2(drawn.X * scale, drawn.Y * scale) };
            }

            // A row with no label or position is only a placeholder that keeps the numbering.
            if (optode != blank)
            {
                optodes.Add(optode);
            }
        }

        return optodes;
    }
}
