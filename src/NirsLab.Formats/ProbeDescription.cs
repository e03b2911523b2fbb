namespace NirsLab.Formats;

/// <summary>
/// Holds what a file says of its probe, in the file's unit, so that every format makes a montage by the same rules.
/// </summary>
internal sealed record ProbeDescription(ProbeLayout? Named3D, ProbeLayout? Named2D, string? Unit)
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
        var (spatial, flat) = ChooseLayouts(Named3D, Named2D, notices);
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

        // Landmarks in space say nothing about where a flat probe lay.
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

            // Beside positions in space the flat ones are a drawing, and must never supply a distance.
            var mayHaveFlatPosition = spatial is null || optode.PositionMm is not null;
            if (mayHaveFlatPosition && flat?.ElementAtOrDefault(row) is { } drawn)
            {
                optode = optode with { FlatPositionMm = new Point2(drawn.X * scale, drawn.Y * scale) };
            }

            // A row that says nothing only keeps the numbering.
            if (optode != blank)
            {
                optodes.Add(optode);
            }
        }

        return optodes;
    }
}
