namespace NirsLab.Formats.Snirf;

internal static class ProbeReader
{
    public static Montage Read(SnirfContext context, IReadOnlyList<OptodePair> pairs, ReadOptions options)
    {
        var probe = new ProbeDescription(
            Layout(context, "3D", pairs),
            Layout(context, "2D", pairs),
            context.Tag("LengthUnit")
        )
        {
            IsUnitConfirmed = context.Tag(SnirfWriter.LengthUnitConfirmedTag) is not null,
            SourceLabels = Labels(context, "sourceLabels", pairs.Max(pair => pair.Source)),
            DetectorLabels = Labels(context, "detectorLabels", pairs.Max(pair => pair.Detector)),
            AssumedDistanceMm = context.Optional(SnirfWriter.AssumedDistanceTag, () =>
                context.Tags?.Number(SnirfWriter.AssumedDistanceTag)
            ),
            Landmarks = scale =>
                context.Optional("probe/landmarkPos3D", () => LandmarkReader.Read(context, scale)) ?? [],
        };
        return probe.ToMontage(pairs, options, context.Notices);
    }

    /// <param name="suffix">2D or 3D.</param>
    private static ProbeLayout? Layout(SnirfContext context, string suffix, IReadOnlyList<OptodePair> pairs)
    {
        Point3?[]? Points(string field, int needed) =>
            context.Optional($"probe/{field}", () =>
                context.Probe?.Numbers(field) is { } table
                    ? ProbeLayout.ToPoints(table, needed, context.IsTransposed)
                    : null
            );

        return ProbeLayout.Of(
            Points($"sourcePos{suffix}", pairs.Max(pair => pair.Source)),
            Points($"detectorPos{suffix}", pairs.Max(pair => pair.Detector))
        );
    }

    /// <summary>Sources may have a label per wavelength, of which the first is taken.</summary>
    private static string[] Labels(SnirfContext context, string field, int needed) =>
        context.Optional($"probe/{field}", () => context.Probe?.Texts(field)) switch
        {
            null => [],
            var table when table.Rows < needed && table.Columns >= needed => table.Values[..table.Columns],
            var table => table.Take(table.Rows, [0]),
        };
}
