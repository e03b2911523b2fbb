using System.Diagnostics;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using ColorBar = Plotly.Blazor.Traces.HeatMapLib.ColorBar;
using ColorBarAnchor = Plotly.Blazor.Traces.HeatMapLib.ColorBarLib.YAnchorEnum;
using HeatMapTrace = Plotly.Blazor.Traces.HeatMap;
using Line = Plotly.Blazor.Traces.ScatterLib.Line;

namespace NirsLab.Web.Charts.Pages;

/// <summary>Turns the series of one panel into Plotly's traces.</summary>
/// <param name="xAxis">Plotly's name for the panel's x axis, such as "x" or "x2".</param>
internal sealed class PlotlyTraces(Panel panel, string xAxis, string yAxis)
{
    private const double BandOpacity = 0.15;
    private const int XDecimals = 4;

    // The colour scale is short and low, to stay clear of the chart's buttons.
    private const decimal ColourBarLength = 0.6m;

    public IEnumerable<ITrace> All()
    {
        // Bands come first, so that no curve lies under one.
        var bands = panel.Series.OfType<Curve>().Where(curve => curve.Band is not null).SelectMany(BandOf);
        return bands.Concat(panel.Series.Select(TraceOf));
    }

    // Single precision halves what is sent, and is finer than a screen. JSON has no NaN, and null leaves the same gap.
    private static float? CompactValue(double value) => double.IsFinite(value) ? (float)value : null;

    private static List<object> Compact(double[] values) => [.. values.Select(value => (object)CompactValue(value)!)];

    private static List<object> Coordinates(Axis axis, double[] coordinates)
    {
        if (axis.Categories is { } names)
        {
            return [.. coordinates.Select(index => PlotlyText.Escape(names[(int)index]))];
        }

        return [.. coordinates.Select(coordinate => (object)Math.Round(coordinate, XDecimals))];
    }

    private static ModeFlag ModeOf(Curve curve)
    {
        if (curve.Dot is null)
        {
            return ModeFlag.Lines;
        }

        return curve.HasLine ? ModeFlag.Lines | ModeFlag.Markers : ModeFlag.Markers;
    }

    private static string NameOf(Dash dash) =>
        dash switch
        {
            Dash.Solid => "solid",
            Dash.Dashed => "dash",
            Dash.Dotted => "dot",
            Dash.DashDot => "dashdot",
            _ => throw new ArgumentOutOfRangeException(nameof(dash)),
        };

    private static SymbolEnum SymbolOf(DotShape shape) =>
        shape switch
        {
            DotShape.Circle => SymbolEnum.Circle,
            DotShape.Square => SymbolEnum.Square,
            DotShape.Triangle => SymbolEnum.TriangleUp,
            DotShape.Diamond => SymbolEnum.Diamond,
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };

    /// <summary>
    /// Returns pairs of a position from 0 to 1 and a colour. A named level has two stops, so that its colour does not
    /// blend.
    /// </summary>
    private static List<object[]> StopsOf(ColourScale scale)
    {
        var count = (double)scale.Colours.Count;
        var stops = new List<object[]>();
        foreach (var (index, colour) in scale.Colours.Index())
        {
            if (scale.LevelNames is null)
            {
                stops.Add([index / (count - 1), colour.Css()]);
            }
            else
            {
                stops.Add([index / count, colour.Css()]);
                stops.Add([(index + 1) / count, colour.Css()]);
            }
        }

        return stops;
    }

    private static ColorBar ColourBarOf(HeatMap map)
    {
        var bar = new ColorBar
        {
            Len = ColourBarLength,
            Y = 0,
            YAnchor = ColorBarAnchor.Bottom,
        };
        if (map is { Scale.LevelNames: { } names, Range: { } range })
        {
            var levelHeight = (range.To - range.From) / names.Count;
            double MiddleOf(int level) => range.From + ((level + 0.5) * levelHeight);
            var middles = Enumerable.Range(0, names.Count).Select(MiddleOf);
            bar.TickVals = [.. middles.Cast<object>()];
            bar.TickText = [.. names];
        }
        else
        {
            bar.Title = new() { Text = PlotlyText.Escape(map.Name) };
        }

        return bar;
    }

    private ITrace TraceOf(Series series) =>
        series switch
        {
            Curve curve => ScatterOf(curve),
            Bars bars => BarOf(bars),
            HeatMap map => HeatMapOf(map),
            _ => throw new UnreachableException(),
        };

    private Scatter ScatterOf(Curve curve)
    {
        var scatter = new Scatter
        {
            Name = PlotlyText.Escape(curve.Name),
            XAxis = xAxis,
            YAxis = yAxis,
            X = Coordinates(panel.X, curve.Xs),
            Y = Compact(curve.Ys),
            Mode = ModeOf(curve),
            Line = new Line
            {
                Color = curve.Colour.Css(),
                Width = (decimal)curve.Width,
                Dash = NameOf(curve.Dash),
            },
            ConnectGaps = curve.BridgesGaps,
            // True would force a legend on a chart of one curve.
            ShowLegend = curve.IsInLegend ? null : false,
        };
        if (curve.Dot is { } dot)
        {
            scatter.Marker = new()
            {
                Color = curve.Colour.Css(),
                Size = dot.Size,
                Symbol = SymbolOf(dot.Shape),
            };
        }

        if (curve.HoverTexts is { } texts)
        {
            scatter.HoverInfo = HoverInfoFlag.Text;
            scatter.TextArray = [.. texts.Select(PlotlyText.Escape)];
        }
        else if (curve.Name.Length == 0)
        {
            scatter.HoverInfo = HoverInfoFlag.Skip;
        }

        return scatter;
    }

    private IEnumerable<ITrace> BandOf(Curve curve)
    {
        var edge = new Curve("", curve.Colour, curve.Xs, []) { Width = 0, IsInLegend = false };
        var lower = ScatterOf(edge with { Ys = curve.Band!.Lower });
        var upper = ScatterOf(edge with { Ys = curve.Band.Upper });
        upper.Fill = FillEnum.ToNextY;
        upper.FillColor = curve.Colour.Css(BandOpacity);
        return [lower, upper];
    }

    private Bar BarOf(Bars bars) =>
        new()
        {
            Name = PlotlyText.Escape(bars.Name),
            XAxis = xAxis,
            YAxis = yAxis,
            X = Coordinates(panel.X, bars.Xs),
            Y = Compact(bars.Heights),
            Marker = new() { Color = bars.Colour.Css() },
        };

    private HeatMapTrace HeatMapOf(HeatMap map) =>
        new()
        {
            XAxis = xAxis,
            YAxis = yAxis,
            X = Coordinates(panel.X, map.Xs),
            Y = panel.Y.Categories is null ? Compact(map.Ys) : Coordinates(panel.Y, map.Ys),
            Z = [.. map.Rows.Select(row => Array.ConvertAll(row, CompactValue))],
            ZMin = (decimal?)map.Range?.From,
            ZMax = (decimal?)map.Range?.To,
            ColorScale = StopsOf(map.Scale),
            ColorBar = ColourBarOf(map),
        };
}
