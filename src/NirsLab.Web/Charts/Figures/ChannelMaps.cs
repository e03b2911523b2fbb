using NirsLab.Analysis.Quality;

namespace NirsLab.Web.Charts.Figures;

/// <summary>The figures that have one row of coloured cells for each pair or electrode.</summary>
internal static class ChannelMaps
{
    private const int MarginPixels = 110;
    private const int RowPixels = 15;
    private const int MinRows = 6;
    private const int MaxRows = 70;

    private static readonly ColourScale Grades = new([
        new Rgb(179, 38, 30),
        new Rgb(240, 192, 96),
        new Rgb(207, 230, 228),
    ])
    {
        LevelNames = ["Bad", "Fair", "Good"],
    };

    /// <summary>Draws a map whose rows are named, as high as its number of rows calls for.</summary>
    public static Figure Of(HeatMap map, Axis x, IReadOnlyList<string> rowNames)
    {
        var height = MarginPixels + (Math.Clamp(rowNames.Count, MinRows, MaxRows) * RowPixels);
        return Figure.Of(x, new Axis("") { Categories = rowNames }, [map], height);
    }

    /// <summary>Draws each site's grade over the session.</summary>
    public static Figure Quality(QualityGrid grid)
    {
        var map = new HeatMap("Quality", grid.TimesSeconds, Series.Indices(grid.Sites.Count), grid.Levels, Grades)
        {
            Range = new Extent(0, Grades.Colours.Count - 1),
        };
        return Of(map, Axis.Time, grid.Sites);
    }
}
