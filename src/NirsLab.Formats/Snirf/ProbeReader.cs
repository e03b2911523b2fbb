namespace NirsLab.Formats.Snirf;

internal static class ProbeReader
{
    public static Montage Read(SnirfContext context, IReadOnlyList<OptodePair> pairs, ReadOptions options)
    {
        var (spatial, flat) = ChooseLayouts(ProbeLayout.Read(context, "3D", pairs), ProbeLayout.Read(context, "2D", pairs), context.Notices);
        var scale = MillimetresPerUnit(context, (spatial ?? flat)?.Distances(pairs) ?? [], options);
        if (scale is null)
        {
            (spatial, flat) = (null, null);
        }

        var assumedMm = context.Optional(SnirfWriter.AssumedDistanceTag, () => context.Tags?.Number(SnirfWriter.AssumedDistanceTag));
        var montage = new Montage(
            Optodes("S", Labels(context, "sourceLabels", pairs.Max(pair => pair.Source)), spatial?.Sources, flat?.Sources, scale ?? 1),
            Optodes("D", Labels(context, "detectorLabels", pairs.Max(pair => pair.Detector)), spatial?.Detectors, flat?.Detectors, scale ?? 1))
        {
            // Landmarks in space say nothing about where a flat probe lay.
            Landmarks = spatial is null ? [] : context.Optional("probe/landmarkPos3D", () => LandmarkReader.Read(context, scale ?? 1)) ?? [],
        };

        var unplaced = pairs.Where(pair => montage.DistanceMm(pair) is null).Select(pair => pair.ToString()).ToList();
        montage = montage with { AssumedDistanceMm = assumedMm is > 0 and < double.PositiveInfinity ? assumedMm : null };
        if (unplaced.Count > 0)
        {
            var which = unplaced.Count == pairs.Count ? "any pair" : StreamNotices.List(unplaced);
            context.Notices.Add(montage.AssumedDistanceMm is { } distanceMm
                ? $"There are no optode positions for {which}. The file gives an assumed distance of {distanceMm:0.##} mm."
                : $"There are no optode positions for {which}. Give the source-detector distance before computing concentrations.");
        }

        return montage;
    }

    private static (ProbeLayout? Spatial, ProbeLayout? Flat) ChooseLayouts(ProbeLayout? named3D, ProbeLayout? named2D, List<string> notices)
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

    private static double? MillimetresPerUnit(SnirfContext context, IReadOnlyList<double> pairDistances, ReadOptions options)
    {
        if (options.LengthUnit is { } given)
        {
            return LengthUnits.MillimetresPer(given) ?? throw new InputException($"\"{given}\" is no length unit. Give mm, cm or m.");
        }

        var label = context.Tag("LengthUnit");
        return context.Tag(SnirfWriter.LengthUnitConfirmedTag) is not null && LengthUnits.MillimetresPer(label) is { } confirmed
            ? confirmed
            : LengthUnits.Choose(label, pairDistances, context.Notices);
    }

    /// <summary>Sources may have a label per wavelength, of which the first is taken.</summary>
    private static string[] Labels(SnirfContext context, string field, int needed) => context.Optional($"probe/{field}", () => context.Probe?.Texts(field)) switch
    {
        null => [],
        var table when table.Rows < needed && table.Columns >= needed => table.Values[..table.Columns],
        var table => table.Take(table.Rows, [0]),
    };

    private static List<Optode> Optodes(string prefix, string[] labels, Point3?[]? spatial, Point3?[]? flat, double scale)
    {
        var optodes = new List<Optode>();
        for (var row = 0; row < Math.Max(labels.Length, (spatial ?? flat)?.Length ?? 0); row++)
        {
            var plain = new Optode(row + 1, $"{prefix}{row + 1}", null, null);
            Point3? positionMm = spatial?.ElementAtOrDefault(row) is { } point ? new(point.X * scale, point.Y * scale, point.Z * scale) : null;

            // Beside positions in space the flat ones are a drawing, and must never supply a distance.
            Point2? flatMm = (spatial is null || positionMm is not null) && flat?.ElementAtOrDefault(row) is { } drawn ? new(drawn.X * scale, drawn.Y * scale) : null;
            var optode = new Optode(plain.Index, labels.ElementAtOrDefault(row) is { Length: > 0 } label ? label : plain.Label, positionMm, flatMm);

            // A row that says nothing only keeps the numbering.
            if (optode != plain)
            {
                optodes.Add(optode);
            }
        }

        return optodes;
    }
}
