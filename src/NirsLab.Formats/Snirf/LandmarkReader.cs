namespace NirsLab.Formats.Snirf;

/// <summary>Reads the probe's named points on the head, such as the nasion.</summary>
internal static class LandmarkReader
{
    public static IReadOnlyList<Landmark> Read(SnirfContext context, double millimetresPerUnit)
    {
        if (context.Probe?.Numbers("landmarkPos3D") is not { } table || table.Values.All(value => value == 0))
        {
            return [];
        }

        // A point has three coordinates, and perhaps the number of its label.
        var rowsCanBePoints = table.Columns is 3 or 4;
        var columnsCanBePoints = table.Rows is 3 or 4;
        if (columnsCanBePoints && (!rowsCanBePoints || context.IsTransposed))
        {
            table = table.Transposed();
        }

        var labels = context.Probe.Texts("landmarkLabels")?.Values ?? [];
        var hasUnmatchedLabels = table.Columns == 3 && labels.Length > 0 && labels.Length != table.Rows;
        if (table.Columns < 3 || hasUnmatchedLabels)
        {
            throw new InputException("Its rows are not points, or do not match the labels.");
        }

        var landmarks = new List<Landmark>();
        for (var row = 0; row < table.Rows; row++)
        {
            // A fourth column holds the label's number, with 0 for a point that has no name.
            var labelNumber = table.Columns > 3 ? table[row, 3] : row + 1;
            var point = new Point3(
                table[row, 0] * millimetresPerUnit,
                table[row, 1] * millimetresPerUnit,
                table[row, 2] * millimetresPerUnit
            );
            var hasLabel = double.IsInteger(labelNumber) && labelNumber >= 1 && labelNumber <= labels.Length;
            if (hasLabel && double.IsFinite(point.X + point.Y + point.Z))
            {
                landmarks.Add(new Landmark(labels[(int)labelNumber - 1], point));
            }
        }

        if (landmarks.Count < table.Rows)
        {
            context.Notices.Add(
                $"Landmarks without a name or a position were skipped: {table.Rows - landmarks.Count} of {table.Rows}."
            );
        }

        return landmarks;
    }
}
