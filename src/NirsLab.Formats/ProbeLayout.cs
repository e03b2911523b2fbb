namespace NirsLab.Formats;

/// <summary>The sources' and detectors' positions from one pair of arrays, in the file's unit. An optode without one is null.</summary>
internal sealed record ProbeLayout(Point3?[] Sources, Point3?[] Detectors)
{
    public bool IsFlat => Sources.Concat(Detectors).All(point => point is not { Z: not 0 });

    /// <summary>Null where there are no positions, which writers also say with arrays of zeros or NaN.</summary>
    public static ProbeLayout? Of(Point3?[]? sources, Point3?[]? detectors) =>
        sources is not null
        && detectors is not null
        && sources.Concat(detectors).OfType<Point3>().Distinct().Count() > 1
            ? new ProbeLayout(sources, detectors)
            : null;

    /// <summary>From tables of points, with a notice if one is something else.</summary>
    public static ProbeLayout? Of(
        Table<double>? sources,
        Table<double>? detectors,
        IReadOnlyList<OptodePair> pairs,
        List<string> notices
    )
    {
        try
        {
            return sources is null || detectors is null
                ? null
                : Of(
                    ToPoints(sources, pairs.Max(pair => pair.Source)),
                    ToPoints(detectors, pairs.Max(pair => pair.Detector))
                );
        }
        catch (InputException)
        {
            notices.Add("A table of optode positions is broken and was skipped.");
            return null;
        }
    }

    public IReadOnlyList<double> Distances(IEnumerable<OptodePair> pairs) =>
        [
            .. pairs
                .Select(pair =>
                    Detectors.ElementAtOrDefault(pair.Detector - 1) is { } detector
                        ? Sources.ElementAtOrDefault(pair.Source - 1)?.DistanceTo(detector)
                        : null
                )
                .OfType<double>(),
        ];

    public static Point3?[] ToPoints(Table<double> table, int needed, bool fileIsTransposed = false)
    {
        var fitsAsStored = table.Columns is 2 or 3 && table.Rows >= needed && !fileIsTransposed;
        if (table.Rows is 2 or 3 && !fitsAsStored && (table.Columns is not (2 or 3) || table.Columns >= needed))
        {
            table = table.Transposed();
        }

        if (table.Columns is not (2 or 3))
        {
            throw new InputException("Its rows are not points.");
        }

        return
        [
            .. Enumerable
                .Range(0, table.Rows)
                .Select(row => new Point3(table[row, 0], table[row, 1], table.Columns == 3 ? table[row, 2] : 0))
                .Select(point => double.IsFinite(point.X + point.Y + point.Z) ? point : (Point3?)null),
        ];
    }
}
