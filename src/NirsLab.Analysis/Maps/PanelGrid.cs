using NirsLab.Signal.Layouts;

namespace NirsLab.Analysis.Maps;

/// <summary>Gives each pair a cell of its own in a grid, as near its place on the head as can be.</summary>
public static class PanelGrid
{
    private const int MaxColumns = 12;

    // A pair whose cell is taken may move this many rows above the topmost pair.
    private const int SpareRowsAbove = 4;
    private const int MinRows = 24;
    private const double MinStep = 1e-9;

    public static (Dictionary<OptodePair, (int Column, int Row)> Cells, int Columns, int Rows) Of(
        IReadOnlyList<OptodePair> pairs,
        HeadLayout? layout
    )
    {
        var side = (int)Math.Ceiling(Math.Sqrt(pairs.Count));
        var positions = PositionsOf(pairs, layout, side);
        var left = positions.Min(position => position.X);
        var top = positions.Max(position => position.Y);
        var width = positions.Max(position => position.X) - left;
        var height = top - positions.Min(position => position.Y);
        var stepCount = Math.Min(2 * side, MaxColumns - 1);
        var step = Math.Max(Math.Max(width, height) / stepCount, MinStep);

        var rowRange = Enumerable.Range(-SpareRowsAbove, MinRows + (pairs.Count / MaxColumns));
        var freeCells = Enumerable
            .Range(0, MaxColumns)
            .SelectMany(column => rowRange.Select(row => (Column: column, Row: row)))
            .ToList();
        var taken = new Dictionary<OptodePair, (int Column, int Row)>();
        foreach (var (pair, position) in pairs.Zip(positions))
        {
            var wanted = new Point2((position.X - left) / step, (top - position.Y) / step);
            var nearest = freeCells.MinBy(cell => wanted.DistanceTo(new Point2(cell.Column, cell.Row)));
            freeCells.Remove(nearest);
            taken[pair] = nearest;
        }

        // Empty rows and columns would only make the charts smaller.
        var columns = taken.Values.Select(cell => cell.Column).Distinct().Order().ToList();
        var rows = taken.Values.Select(cell => cell.Row).Distinct().Order().ToList();
        var cells = taken.ToDictionary(
            entry => entry.Key,
            entry => (columns.IndexOf(entry.Value.Column), rows.IndexOf(entry.Value.Row))
        );
        return (cells, columns.Count, rows.Count);
    }

    /// <summary>
    /// Returns each pair's position on the layout. Unless all of them have one, they fill a square row by row.
    /// </summary>
    private static List<Point2> PositionsOf(IReadOnlyList<OptodePair> pairs, HeadLayout? layout, int side)
    {
        var known = layout?.Pairs.ToDictionary(placed => placed.Pair, placed => placed.Position) ?? [];
        if (pairs.All(known.ContainsKey))
        {
            return [.. pairs.Select(pair => known[pair])];
        }

        return [.. pairs.Select((_, index) => new Point2(index % side, -(index / side)))];
    }
}
