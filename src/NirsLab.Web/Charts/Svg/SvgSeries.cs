using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Xml.Linq;
using static NirsLab.Web.Charts.Svg.SvgElements;

namespace NirsLab.Web.Charts.Svg;

/// <summary>Draws the series of one panel as SVG, on that panel's scales.</summary>
internal sealed class SvgSeries(SvgScale x, SvgScale y)
{
    private const double BandOpacity = 0.15;

    // A bar, or a row of categories, fills this much of its slot.
    private const double FilledShare = 0.9;

    /// <summary>Returns the values at the two ends of a map's colour scale.</summary>
    public static Extent RangeOf(HeatMap map)
    {
        var values = map.Rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty();
        return map.Range ?? new Extent(values.Min(), values.Max());
    }

    public IEnumerable<XElement> Draw(Series series) =>
        series switch
        {
            Curve curve => DrawCurve(curve),
            Bars bars => bars.Xs.Zip(bars.Heights, (position, height) => DrawBar(position, height, bars.Colour)),
            HeatMap map => DrawMap(map),
            _ => throw new UnreachableException(),
        };

    private static string PatternOf(Dash dash) =>
        dash switch
        {
            Dash.Solid => "none",
            Dash.Dashed => "6 4",
            Dash.Dotted => "2 3",
            Dash.DashDot => "6 3 2 3",
            _ => throw new ArgumentOutOfRangeException(nameof(dash)),
        };

    /// <summary>Returns the pixels at which the cells around some coordinates meet, with the two outer edges.</summary>
    private static double[] CellEdges(SvgScale scale, double[] centres)
    {
        var between = centres.Zip(centres.Skip(1), (first, second) => scale.Pixel((first + second) / 2));
        return [scale.FromPixel, .. between, scale.ToPixel];
    }

    private static IEnumerable<(int Start, int End, Rgb Colour)> StretchesOfOneColour(Rgb?[] colours)
    {
        var start = 0;
        for (var end = 1; end <= colours.Length; end++)
        {
            if (end < colours.Length && colours[end] == colours[start])
            {
                continue;
            }

            if (colours[start] is { } colour)
            {
                yield return (start, end, colour);
            }

            start = end;
        }
    }

    private IEnumerable<XElement> DrawCurve(Curve curve)
    {
        var points = curve.Xs.Zip(curve.Ys).ToList();
        if (curve.Band is { } band)
        {
            var upperEdge = curve.Xs.Zip(band.Upper);
            var lowerEdgeBackwards = curve.Xs.Zip(band.Lower).Reverse();
            var outline = upperEdge.Concat(lowerEdgeBackwards);
            yield return Area(PathThrough(outline, bridgesGaps: true), curve.Colour.Css(BandOpacity));
        }

        if (curve.HasLine)
        {
            yield return Line(PathThrough(points, curve.BridgesGaps), curve.Colour.Css())
                .With("stroke-width", curve.Width)
                .With("stroke-dasharray", PatternOf(curve.Dash));
        }

        if (curve.Dot is { } dot)
        {
            foreach (var (pointX, pointY) in points.Where(point => double.IsFinite(point.Second)))
            {
                yield return Circle(x.Pixel(pointX), y.Pixel(pointY), dot.Size / 2.0, curve.Colour.Css());
            }
        }
    }

    private string PathThrough(IEnumerable<(double X, double Y)> points, bool bridgesGaps)
    {
        var path = new StringBuilder();
        var isPenDown = false;
        foreach (var point in points)
        {
            if (double.IsFinite(point.Y))
            {
                var command = isPenDown ? 'L' : 'M';
                path.Append(CultureInfo.InvariantCulture, $"{command}{x.Pixel(point.X)} {y.Pixel(point.Y)}");
                isPenDown = true;
            }
            else if (!bridgesGaps)
            {
                isPenDown = false;
            }
        }

        return path.ToString();
    }

    private XElement DrawBar(double position, double height, Rgb colour)
    {
        var left = x.Pixel(position - (FilledShare / 2));
        var right = x.Pixel(position + (FilledShare / 2));
        var top = y.Pixel(Math.Max(0, height));
        var bottom = y.Pixel(Math.Min(0, height));
        return Rectangle(left, top, right - left, bottom - top, colour.Css());
    }

    // Neighbouring cells of one colour become one rectangle, and all rectangles of one colour one path, which keeps the
    // file small.
    private IEnumerable<XElement> DrawMap(HeatMap map)
    {
        var columnEdges = CellEdges(x, map.Xs);
        var rowEdges = CellEdges(y, map.Ys);
        var rowShare = y.Axis.Categories is null ? 1 : FilledShare;
        var range = RangeOf(map);
        var pathsByColour = new Dictionary<Rgb, StringBuilder>();
        foreach (var (row, values) in map.Rows.Index())
        {
            var height = Round(rowShare * (rowEdges[row + 1] - rowEdges[row]));
            foreach (var (start, end, colour) in StretchesOfOneColour(Array.ConvertAll(values, ColourOf)))
            {
                var width = Round(columnEdges[end] - columnEdges[start]);
                pathsByColour.TryAdd(colour, new StringBuilder());
                pathsByColour[colour]
                    .Append(
                        CultureInfo.InvariantCulture,
                        $"M{columnEdges[start]} {rowEdges[row]}h{width}v{height}h-{width}z"
                    );
            }
        }

        return pathsByColour.Select(path => Area(path.Value.ToString(), path.Key.Css()));

        Rgb? ColourOf(double value)
        {
            var share = (value - range.From) / (range.To - range.From);
            return double.IsFinite(share) ? map.Scale.At(share) : null;
        }
    }
}
