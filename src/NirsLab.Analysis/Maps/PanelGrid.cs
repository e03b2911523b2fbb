namespace NirsLab.Analysis.Maps;

/// <summary>Gives each pair a cell of its own in a grid, as near its place on the head as can be.</summary>
internal static class PanelGrid
{
    public static (Dictionary<OptodePair, (int Column, int Row)> Cells, int Columns, int Rows) Of(
        IReadOnlyList<OptodePair> pairs,
        HeadLayout? layout
    )
    {
        var known = layout?.Pairs.ToDictionary(placed => placed.Pair, placed => placed.Position) ?? [];
        var side = (int)Math.Ceiling(Math.Sqrt(pairs.Count));
        var places = pairs
            .Select(
                (pair, index) => pairs.All(known.ContainsKey) ? known[pair] : new Point2(index % side, -(index / side))
            )
            .ToList();
        var left = places.Min(place => place.X);
        var top = places.Max(place => place.Y);
        var step = Math.Max(
            Math.Max(places.Max(place => place.X) - left, top - places.Min(place => place.Y)) / Math.Min(2 * side, 11),
            1e-9
        );
        var taken = new Dictionary<OptodePair, (int Column, int Row)>();
        foreach (var (pair, place) in pairs.Zip(places))
        {
            var wanted = new Point2((place.X - left) / step, (top - place.Y) / step);
            taken[pair] = Enumerable
                .Range(0, 12)
                .SelectMany(column =>
                    Enumerable.Range(-4, 24 + (pairs.Count / 12)).Select(row => (Column: column, Row: row))
                )
                .Except(taken.Values)
                .MinBy(cell => wanted.DistanceTo(new(cell.Column, cell.Row)));
        }

        // Empty rows and columns would only make the charts smaller.
        var columns = taken.Values.Select(cell => cell.Column).Distinct().Order().ToList();
        var rows = taken.Values.Select(cell => cell.Row).Distinct().Order().ToList();
        return (
            taken.ToDictionary(
                cell => cell.Key,
                cell => (columns.IndexOf(cell.Value.Column), rows.IndexOf(cell.Value.Row))
            ),
            columns.Count,
            rows.Count
        );
    }
}
