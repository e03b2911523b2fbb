namespace NirsLab.Formats;

/// <summary>
/// Holds the sources' and detectors' positions from one pair of arrays, in the file's unit. An optode without a
/// position is null.
/// </summary>
internal sealed record ProbeLayout(Point3?[] Sources, Point3?[] Detectors)
{
    public bool IsFlat => Sources.Concat(Detectors).OfType<Point3>().All(point => point.Z == 0);

    /// <summary>
    /// Returns a layout, or null if there are no positions. Some programs write arrays of zeros or NaN for that.
    /// </summary>
    public static ProbeLayout? Of(Point3?[]? sources, Point3?[]? detectors)
    {
        if (sources is null || detectors is null)
        {
            return null;
        }

        var distinctPoints = sources.Concat(detectors).OfType<Point3>().Distinct().Count();
        return distinctPoints > 1 ? new ProbeLayout(sources, detectors) : null;
    }

    /// <summary>
    /// Returns the layout in two tables of points, or null with a notice if a table holds something else.
    /// </summary>
    public static ProbeLayout? Of(
        Table<double>? sources,
        Table<double>? detectors,
        IReadOnlyList<OptodePair> pairs,
        List<string> notices
    )
    {
        if (sources is null || detectors is null)
        {
            return null;
        }

        try
        {
            var sourcePoints = ToPoints(sources, pairs.Max(pair => pair.Source));
            var detectorPoints = ToPoints(detectors, pairs.Max(pair => pair.Detector));
            return Of(sourcePoints, detectorPoints);
        }
        catch (InputException)
        {
            notices.Add("A table of optode positions is broken and was skipped.");
            return null;
        }
    }

    /// <summary>Returns the distance of each pair whose two optodes have positions.</summary>
    public IReadOnlyList<double> Distances(IEnumerable<OptodePair> pairs)
    {
        var distances = new List<double>();
        foreach (var pair in pairs)
        {
            var source = Sources.ElementAtOrDefault(pair.Source - 1);
            var detector = Detectors.ElementAtOrDefault(pair.Detector - 1);
            if (source is not null && detector is not null)
            {
                distances.Add(source.Value.DistanceTo(detector.Value));
            }
        }

        return distances;
    }

    /// <summary>
    /// Returns a table's points, whether they are its rows or its columns. A point with a missing coordinate is null.
    /// </summary>
    public static Point3?[] ToPoints(Table<double> table, int neededPoints, bool fileIsTransposed = false)
    {
        var rowsCanBePoints = table.Columns is 2 or 3;
        var columnsCanBePoints = table.Rows is 2 or 3;
        var fitsAsStored = rowsCanBePoints && table.Rows >= neededPoints && !fileIsTransposed;
        var fitsBetterTransposed = !rowsCanBePoints || table.Columns >= neededPoints;
        if (columnsCanBePoints && !fitsAsStored && fitsBetterTransposed)
        {
            table = table.Transposed();
        }

        if (table.Columns is not (2 or 3))
        {
            throw new InputException("Its rows are not points.");
        }

        var points = new Point3?[table.Rows];
        for (var row = 0; row < table.Rows; row++)
        {
            var z = table.Columns == 3 ? table[row, 2] : 0;
            var point = new Point3(table[row, 0], table[row, 1], z);
            points[row] = double.IsFinite(point.X + point.Y + point.Z) ? point : null;
        }

        return points;
    }
}
