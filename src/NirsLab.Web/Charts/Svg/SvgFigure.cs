using System.Diagnostics;
using System.Xml.Linq;
using static NirsLab.Web.Charts.Svg.SvgElements;

namespace NirsLab.Web.Charts.Svg;

/// <summary>
/// Draws a <see cref="Figure"/> as SVG, which needs no script, so that a report can be printed and archived.
/// </summary>
internal sealed class SvgFigure(Figure figure, int width)
{
    private const int LeftMargin = 58;
    private const int TopMargin = 24;
    private const int BottomMargin = 40;
    private const int RightMargin = 12;
    private const int LegendEntryWidth = 110;
    private const int LegendBaseline = 14;
    private const int SwatchSize = 10;
    private const int TextGap = 4;
    private const int LineHeight = 16;
    private const int MinLabelledRowHeight = 7;
    private const int CategoryFontSize = 8;
    private const string GridColour = "#ddd";
    private const string ShadeColour = "#e8ecec";
    private const double BadShadeOpacity = 0.3;

    private double PlotWidth => width - LeftMargin - RightMargin;

    private double PlotHeight => figure.Height - TopMargin - BottomMargin;

    public XElement Draw(string title)
    {
        var image = Image(title, width, figure.Height);
        foreach (var panel in figure.Panels)
        {
            var x = XScaleOf(panel);
            var y = YScaleOf(panel);
            image.Add(figure.Shades.Select(shade => DrawShade(shade, x, y)));
            image.Add(DrawYAxis(x, y));
            if (!figure.SharesXAxis || ReferenceEquals(panel, figure.Panels[^1]))
            {
                image.Add(DrawXAxis(x, y));
            }

            image.Add(panel.Series.SelectMany(new SvgSeries(x, y).Draw));
            image.Add(panel.Notes.Select(note => Label(note.Text, x.Pixel(note.X), y.Pixel(note.Y))));
            if (panel.Title is not null)
            {
                image.Add(Label(panel.Title, Middle(x), TopOf(y) - TextGap));
            }
        }

        image.Add(DrawLegend());
        if (figure.Caption is not null)
        {
            image.Add(Label(figure.Caption, width / 2.0, figure.Height - TextGap));
        }

        return image;
    }

    private static double Middle(SvgScale scale) => (scale.FromPixel + scale.ToPixel) / 2;

    private static double TopOf(SvgScale y) => Math.Min(y.FromPixel, y.ToPixel);

    private static double BottomOf(SvgScale y) => Math.Max(y.FromPixel, y.ToPixel);

    private static IEnumerable<double> YCoordinatesOf(Series series) =>
        series switch
        {
            Curve { Band: { } band } curve => [.. curve.Ys, .. band.Lower, .. band.Upper],
            Curve curve => curve.Ys,
            Bars bars => bars.Heights.Append(0),
            HeatMap map => map.Ys,
            _ => throw new UnreachableException(),
        };

    private static XElement DrawShade(Shade shade, SvgScale x, SvgScale y)
    {
        var left = x.Pixel(shade.From);
        var shadeWidth = Math.Max(1, x.Pixel(shade.To) - left);
        var fill = shade.IsBad ? ChartColours.Amber.Css(BadShadeOpacity) : ShadeColour;
        return Rectangle(left, TopOf(y), shadeWidth, BottomOf(y) - TopOf(y), fill);
    }

    private static IEnumerable<XElement> DrawXAxis(SvgScale x, SvgScale y)
    {
        foreach (var (coordinate, text) in x.Ticks())
        {
            yield return Label(text, x.Pixel(coordinate), BottomOf(y) + LineHeight);
        }

        yield return Label(x.Axis.Title, Middle(x), BottomOf(y) + (2 * LineHeight));
    }

    private static IEnumerable<XElement> DrawYAxis(SvgScale x, SvgScale y)
    {
        var height = BottomOf(y) - TopOf(y);
        foreach (var (coordinate, text) in y.Ticks())
        {
            var pixel = y.Pixel(coordinate);
            var label = Label(text, x.FromPixel - TextGap, pixel + TextGap, "end");
            if (y.Axis.Categories is null)
            {
                yield return Line($"M{x.FromPixel} {pixel}H{x.ToPixel}", coordinate == 0 ? AxisColour : GridColour);
                yield return label;
            }
            else if (height / y.Axis.Categories.Count >= MinLabelledRowHeight)
            {
                yield return label.With("font-size", CategoryFontSize);
            }
        }

        // The title is turned a quarter to the left about the origin, which swaps its coordinates.
        var title = Label(y.Axis.Title, -Middle(y), x.FromPixel - LeftMargin + LineHeight - TextGap);
        yield return title.With("transform", "rotate(-90)");
    }

    private static IEnumerable<(string Name, Rgb Colour)> LegendEntriesOf(Series series) =>
        series switch
        {
            Curve { IsInLegend: true } curve => [(curve.Name, curve.Colour)],
            HeatMap { Scale.LevelNames: { } names } map => names.Zip(map.Scale.Colours),
            HeatMap map => EndsOfScale(map),
            _ => [],
        };

    private static IEnumerable<(string Name, Rgb Colour)> EndsOfScale(HeatMap map)
    {
        var range = SvgSeries.RangeOf(map);
        yield return ($"{range.From:G3} {map.Name}", map.Scale.At(0));
        yield return ($"{range.To:G3} {map.Name}", map.Scale.At(1));
    }

    private SvgScale XScaleOf(Panel panel)
    {
        var panels = figure.SharesXAxis ? figure.Panels : [panel];
        var coordinates = panels.SelectMany(sharing => sharing.Series).SelectMany(series => series.Xs);
        var left = LeftMargin + (panel.Area.Left * PlotWidth);
        return SvgScale.Of(panels[^1].X, coordinates, left, left + (panel.Area.Width * PlotWidth));
    }

    private SvgScale YScaleOf(Panel panel)
    {
        var top = TopMargin + (panel.Area.Top * PlotHeight);
        var bottom = top + (panel.Area.Height * PlotHeight);
        var coordinates = panel.Series.SelectMany(YCoordinatesOf);

        // Numbers grow upwards, and categories are read downwards.
        return panel.Y.Categories is null
            ? SvgScale.Of(panel.Y, coordinates, bottom, top)
            : SvgScale.Of(panel.Y, coordinates, top, bottom);
    }

    private IEnumerable<XElement> DrawLegend()
    {
        if (figure.ShowsLegend == false)
        {
            yield break;
        }

        var entries = figure.Panels.SelectMany(panel => panel.Series).SelectMany(LegendEntriesOf);
        foreach (var (index, (name, colour)) in entries.Index())
        {
            var left = LeftMargin + (LegendEntryWidth * index);
            yield return Rectangle(left, LegendBaseline - SwatchSize + 1, SwatchSize, SwatchSize, colour.Css());
            yield return Label(name, left + SwatchSize + TextGap, LegendBaseline, "start");
        }
    }
}
