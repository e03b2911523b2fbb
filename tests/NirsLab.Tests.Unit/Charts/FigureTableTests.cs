using System.Text;
using NirsLab.Web.Charts;

namespace NirsLab.Tests.Unit.Charts;

/// <summary>Checks the CSV that a user downloads from a chart.</summary>
public sealed class FigureTableTests
{
    [Fact]
    public void A_curve_gives_a_row_for_each_point_with_its_interval_and_every_digit()
    {
        var mean = new Curve("HbO", ChartColours.Hbo, [0, 0.5], [1.0 / 3, 2])
        {
            Band = new IntervalBand(Lower: [0, 1.5], Upper: [1, 2.5]),
        };

        var lines = LinesOf(Figure.Of(Axis.Time, new Axis("Change\n(µM)"), [mean]));

        Assert.Equal(
            ["series,Time (s),Change (µM),lower,upper", "HbO,0,0.3333333333333333,0,1", "HbO,0.5,2,1.5,2.5"],
            lines
        );
    }

    [Fact]
    public void Bars_are_listed_by_category_and_no_name_becomes_a_formula()
    {
        var conditions = new Axis("Condition") { Categories = ["left, fast", "=1+1"] };
        var bars = new Bars("Accuracy", ChartColours.Teal, [0.75, 0.5]);

        var lines = LinesOf(Figure.Of(conditions, new Axis("Share"), [bars]));

        Assert.Equal(["series,Condition,Share", "Accuracy,\"left, fast\",0.75", "Accuracy,'=1+1,0.5"], lines);
    }

    [Fact]
    public void A_heat_map_gives_a_row_for_each_cell()
    {
        var pairs = new Axis("Pair") { Categories = ["S1_D1", "S1_D2"] };
        double[] firstRow = [1, 2];
        double[] secondRow = [3, 4];
        var map = new HeatMap("t", Xs: [0, 10], Ys: [0, 1], [firstRow, secondRow], ColourScale.Diverging);

        var lines = LinesOf(Figure.Of(Axis.Time, pairs, [map]));

        Assert.Equal(
            ["series,Time (s),Pair,value", "t,0,S1_D1,1", "t,10,S1_D1,2", "t,0,S1_D2,3", "t,10,S1_D2,4"],
            lines
        );
    }

    private static string[] LinesOf(Figure figure)
    {
        var csv = Encoding.UTF8.GetString(FigureTable.ToCsv(figure));
        return csv.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
