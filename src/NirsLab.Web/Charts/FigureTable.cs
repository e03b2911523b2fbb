using System.Diagnostics;
using NirsLab.Formats.Text;

namespace NirsLab.Web.Charts;

/// <summary>Writes the numbers behind a figure as CSV, with one row for each point.</summary>
internal static class FigureTable
{
    public static byte[] ToCsv(Figure figure)
    {
        var allSeries = figure.Panels.SelectMany(panel => panel.Series).ToList();
        var xTitle = SharedTitle(figure.Panels.Select(panel => panel.X), "x");
        var yTitle = SharedTitle(figure.Panels.Select(panel => panel.Y), "y");
        List<object?> header = ["series", xTitle, yTitle];
        if (allSeries.OfType<HeatMap>().FirstOrDefault() is { } map)
        {
            header.Add(ValueTitleOf(map));
        }
        else if (allSeries.Exists(series => series is Curve { Band: not null }))
        {
            header.AddRange("lower", "upper");
        }

        var rows = figure.Panels.SelectMany(RowsOf);
        return ToCsv(rows.Prepend(header.ToArray()));
    }

    public static byte[] ToCsv(IEnumerable<object?[]> rows)
    {
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            foreach (var row in rows)
            {
                table.Row(row);
            }
        }

        return content.ToArray();
    }

    /// <summary>
    /// Returns the title that all of the axes share, or the fallback if it is empty or they differ. Stacked panels
    /// differ, and are told apart by their series' names instead.
    /// </summary>
    private static string SharedTitle(IEnumerable<Axis> axes, string fallback)
    {
        var titles = axes.Select(axis => axis.Title.ReplaceLineEndings(" ")).Distinct().ToList();
        var isShared = titles.Count == 1 && titles[0].Length > 0;
        return isShared ? titles[0] : fallback;
    }

    private static string ValueTitleOf(HeatMap map)
    {
        if (map.Scale.LevelNames is not { } names)
        {
            return "value";
        }

        var levels = names.Select((name, level) => $"{level} {name.ToLowerInvariant()}");
        return $"value ({string.Join(", ", levels)})";
    }

    private static IEnumerable<object?[]> RowsOf(Panel panel) =>
        panel.Series.SelectMany(series =>
            series switch
            {
                Curve curve => curve.Xs.Select((_, index) => RowOf(panel, curve, index)),
                Bars bars => bars.Xs.Zip(bars.Heights, (x, height) =>
                    new object?[] { bars.Name, Cell(panel.X, x), height }
                ),
                HeatMap map => RowsOf(panel, map),
                _ => throw new UnreachableException(),
            }
        );

    private static object?[] RowOf(Panel panel, Curve curve, int index)
    {
        object?[] point = [curve.Name, Cell(panel.X, curve.Xs[index]), curve.Ys[index]];
        return curve.Band is { } band ? [.. point, band.Lower[index], band.Upper[index]] : point;
    }

    private static IEnumerable<object?[]> RowsOf(Panel panel, HeatMap map)
    {
        foreach (var (y, values) in map.Ys.Zip(map.Rows))
        {
            foreach (var (x, value) in map.Xs.Zip(values))
            {
                yield return [map.Name, Cell(panel.X, x), Cell(panel.Y, y), value];
            }
        }
    }

    private static object Cell(Axis axis, double coordinate) =>
        axis.Categories is { } names ? names[(int)coordinate] : coordinate;
}
