using System.Xml.Linq;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Pages;
using NirsLab.Web.Charts.Svg;
using Plotly.Blazor.Traces;

namespace NirsLab.Tests.Unit.Charts;

/// <summary>Checks that a page and a report draw the same from one figure.</summary>
public sealed class FigureTests
{
    private const int SvgWidth = 600;
    private const string Markup = "<b>a</b>";
    private const string EscapedMarkup = "&lt;b&gt;a&lt;/b&gt;";

    private static readonly Axis Concentration = new("Change (µM)");
    private static readonly Curve Hbo = new("HbO", ChartColours.Hbo, [0, 60, 120], [0, 2, 1]);
    private static readonly Curve Hbr = new("HbR", ChartColours.Hbr, [0, 40, 80, 120], [0, -1, double.NaN, -0.5]);

    [Fact]
    public void A_marker_that_outlasts_the_signal_is_shaded_only_to_its_end()
    {
        Marker[] markers = [new(10, 5, "short"), new(40, 100_000, "endless")];

        var figure = Figure.Of(Axis.Time, Concentration, [Hbo]).WithMarkers(markers);

        var shape = Assert.Single(ForPage(figure).Layout().Shapes);
        Assert.Equal("M10,0V1H15V0ZM40,0V1H120V0Z", shape.Path);
    }

    [Fact]
    public void A_page_and_a_report_draw_the_same_series_with_the_same_gaps()
    {
        var figure = Figure.Of(Axis.Time, Concentration, [Hbo, Hbr]);

        var traces = ForPage(figure).Traces().Cast<Scatter>().ToList();
        var svg = ForReport(figure);

        Assert.Equal(["HbO", "HbR"], traces.Select(trace => trace.Name));
        Assert.Equal([0.0, 40.0, 80.0, 120.0], traces[1].X.Cast<double>());
        Assert.Equal([0f, 2f, 1f], traces[0].Y.Cast<float?>());
        Assert.Equal([0f, -1f, null, -0.5f], traces[1].Y.Cast<float?>());

        // The legend comes last. In a path, M starts a line and L continues it.
        Assert.Equal(["HbO", "HbR"], TextsOf(svg).TakeLast(2));
        Assert.Equal("MLL", PathCommandsOf(svg, traces[0].Line.Color));
        Assert.Equal("MLM", PathCommandsOf(svg, traces[1].Line.Color));
    }

    [Fact]
    public void A_users_markup_stays_text_on_a_page()
    {
        var plotly = ForPage(FigureWithMarkup());

        var trace = Assert.IsType<Scatter>(Assert.Single(plotly.Traces()));
        var layout = plotly.Layout();

        Assert.Equal(EscapedMarkup, trace.Name);
        Assert.Equal(EscapedMarkup, layout.YAxis[0].Title.Text);
        Assert.Equal([EscapedMarkup, EscapedMarkup], layout.Annotations.Select(annotation => annotation.Text));
    }

    [Fact]
    public void A_users_markup_stays_text_in_a_report()
    {
        var written = ForReport(FigureWithMarkup()).ToString();

        var reread = XElement.Parse(written);

        // A report shows the axis's title, the legend and the caption, but no marker's label.
        Assert.Equal(3, TextsOf(reread).Count(text => text == Markup));
        Assert.DoesNotContain("<b>", written, StringComparison.Ordinal);
    }

    private static Figure FigureWithMarkup()
    {
        var curve = Hbo with { Name = Markup };
        var figure = Figure.Of(Axis.Time, new Axis(Markup), [curve]) with { Caption = Markup };
        return figure.WithMarkers([new Marker(10, 5, Markup)]);
    }

    private static PlotlyFigure ForPage(Figure figure) => new(figure, isDark: false);

    private static XElement ForReport(Figure figure) => new SvgFigure(figure, SvgWidth).Draw("A figure");

    private static IEnumerable<string> TextsOf(XElement svg) =>
        svg.Descendants(svg.Name.Namespace + "text").Select(text => text.Value);

    /// <summary>Returns the commands of the line that has a colour, without their coordinates.</summary>
    private static string PathCommandsOf(XElement svg, object colour)
    {
        var line = Assert.Single(svg.Descendants(), element => colour.Equals(element.Attribute("stroke")?.Value));
        return string.Concat(line.Attribute("d")!.Value.Where(char.IsLetter));
    }
}
