namespace NirsLab.Formats.Snirf;

/// <summary>The sources' and detectors' positions from one pair of arrays, in the file's unit. An optode without one is null.</summary>
internal sealed record ProbeLayout(Point3?[] Sources, Point3?[] Detectors)
{
    public bool IsFlat => Sources.Concat(Detectors).All(point => point is not { Z: not 0 });

    /// <param name="suffix">2D or 3D.</param>
    public static ProbeLayout? Read(SnirfContext context, string suffix, IReadOnlyList<OptodePair> pairs)
    {
        Point3?[]? Points(string field, int needed) =>
            context.Optional($"probe/{field}", () => context.Probe?.Numbers(field) is { } table ? ToPoints(table, needed, context.IsTransposed) : null);

        var sources = Points($"sourcePos{suffix}", pairs.Max(pair => pair.Source));
        var detectors = Points($"detectorPos{suffix}", pairs.Max(pair => pair.Detector));
        if (sources is null || detectors is null)
        {
            return null;
        }

        // Writers that know no positions fill these required arrays with zeros or NaN.
        return sources.Concat(detectors).OfType<Point3>().Distinct().Count() > 1 ? new ProbeLayout(sources, detectors) : null;
    }

    public IReadOnlyList<double> Distances(IEnumerable<OptodePair> pairs) =>
    [
        .. pairs
            .Select(pair => Detectors.ElementAtOrDefault(pair.Detector - 1) is { } detector ? Sources.ElementAtOrDefault(pair.Source - 1)?.DistanceTo(detector) : null)
            .OfType<double>(),
    ];

    private static Point3?[] ToPoints(Table<double> table, int needed, bool fileIsTransposed)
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

        return [.. Enumerable.Range(0, table.Rows)
            .Select(row => new Point3(table[row, 0], table[row, 1], table.Columns == 3 ? table[row, 2] : 0))
            .Select(point => double.IsFinite(point.X + point.Y + point.Z) ? point : (Point3?)null)];
    }
}
