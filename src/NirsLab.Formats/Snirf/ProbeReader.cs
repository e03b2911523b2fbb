namespace NirsLab.Formats.Snirf;

/// <summary>Reads the montage from a SNIRF file's probe group.</summary>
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

    /// <summary>Reads the positions whose fields end in the suffix, which is 2D or 3D.</summary>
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

    /// <summary>
    /// Reads a label for each optode. A source may have a label for each wavelength, of which the first is taken.
    /// </summary>
    private static string[] Labels(SnirfContext context, string field, int needed)
    {
        var table = context.Optional($"probe/{field}", () => context.Probe?.Texts(field));
        if (table is null)
        {
            return [];
        }

        var isTransposed = table.Rows < needed && table.Columns >= needed;
        return isTransposed ? table.Values[..table.Columns] : table.Take(table.Rows, columns: [0]);
    }
}
