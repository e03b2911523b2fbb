using NirsLab.Analysis.Responses;
using Plotly.Blazor;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using Shapes = Plotly.Blazor.LayoutLib.ShapeLib;

namespace NirsLab.Web.Features.Review;

/// <summary>The traces, axes and colours that figures are made of. A colour is "red,green,blue".</summary>
internal static class Plots
{
    public const string HboColour = "214,58,47";
    public const string HbrColour = "47,118,214";
    public const string NeutralColour = "125,138,138";
    private const int LongestLabel = 32;
    public const int MostPoints = 4000;
    private const int MostShadedMarkers = 5000;
    private const int MostLabelledMarkers = 40;

    private static readonly string[] SeriesColours =
    [
        "15,143,136",
        "201,138,0",
        "138,99,210",
        "209,86,143",
        "91,141,239",
    ];
    private static readonly string[] SeriesDashes = ["solid", "dash", "dot", "dashdot"];

    /// <summary>For curves that are neither HbO nor HbR.</summary>
    public static string SeriesColour(int index) => SeriesColours[index % SeriesColours.Length];

    /// <summary>Told from its neighbours by its dashes too.</summary>
    public static Scatter Series(int index, (double[] Xs, double[] Ys) points, string name)
    {
        var curve = Curve(points, AsText(name), SeriesColour(index));
        curve.Line.Dash = SeriesDashes[index % SeriesDashes.Length];
        return curve;
    }

    public static Figure Lines(IEnumerable<ITrace> traces, string xTitle, string yTitle, int height = 300) =>
        new(
            [.. traces],
            new Layout
            {
                Height = height,
                XAxis = [TimeAxis(xTitle)],
                YAxis = [ValueAxis(yTitle)],
            }
        );

    /// <summary>Rows one above another on one time axis, each on its own scale.</summary>
    public static Figure Stacked(
        IReadOnlyList<(string Title, IEnumerable<Scatter> Curves)> rows,
        IReadOnlyList<Core.Marker> markers,
        Action<Layout>? adjust = null
    )
    {
        var traces = new List<ITrace>();
        var layout = new Layout
        {
            Height = 80 + (90 * rows.Count),
            XAxis = [TimeAxis("Time (s)")],
            YAxis = [],
            ShowLegend = false,
        };
        foreach (var (row, (title, curves)) in rows.Index())
        {
            layout.XAxis[0].Anchor = row == 0 ? "y" : $"y{row + 1}";
            layout.YAxis.Add(ValueAxis(AsText(title).Replace("\n", "<br>", StringComparison.Ordinal)));
            layout.YAxis[row].Domain = [1 - ((row + 0.9) / rows.Count), 1 - ((double)row / rows.Count)];
            layout.YAxis[row].AutoMargin = Plotly.Blazor.LayoutLib.YAxisLib.AutoMarginFlag.True;
            layout.YAxis[row].FixedRange = true;
            foreach (var curve in curves)
            {
                curve.YAxis = layout.XAxis[0].Anchor;
                curve.Line.Width = 1;
                traces.Add(curve);
            }
        }

        var figure = Marked(traces, layout, markers);
        adjust?.Invoke(layout);
        return figure;
    }

    /// <summary>A marker is shaded no further than the curves go, since it would stretch the time axis.</summary>
    public static Figure Marked(IList<ITrace> traces, Layout layout, IReadOnlyList<Core.Marker> markers)
    {
        var end = traces.OfType<Scatter>().Max(curve => curve.X is [.., double last] ? last : (double?)null);
        markers =
        [
            .. markers.Select(marker =>
                end - marker.OnsetSeconds is > 0 and var left
                    ? marker with
                    {
                        DurationSeconds = Math.Min(marker.DurationSeconds, left),
                    }
                    : marker
            ),
        ];
        layout.Shapes =
        [
            .. markers.Take(MostShadedMarkers).GroupBy(marker => marker.DurationSeconds > 0).Select(ShadeAll),
        ];
        layout.Annotations = markers.Count > MostLabelledMarkers ? [] : [.. markers.Select(Label)];
        return new Figure(traces, layout);
    }

    public static IEnumerable<Scatter> Band(ResponseCurve curve, string colour)
    {
        foreach (var (bound, fill) in new[] { (curve.Lower, FillEnum.None), (curve.Upper, FillEnum.ToNextY) })
        {
            var edge = Curve((curve.TimesSeconds, bound), "95% interval", colour);
            edge.Line.Width = 0;
            edge.Fill = fill;
            edge.FillColor = $"rgba({colour},0.15)";
            edge.ShowLegend = false;
            edge.HoverInfo = HoverInfoFlag.Skip;
            yield return edge;
        }
    }

    public static Scatter Curve((double[] Times, double[] Values) points, string name, string colour) =>
        new()
        {
            Name = name,
            Mode = ModeFlag.Lines,
            X = [.. points.Times.Select(seconds => (object)Math.Round(seconds, 4))],
            Y = [.. points.Values.Select(value => double.IsFinite(value) ? (object)(float)value : null!)],
            Line = new Line { Color = $"rgb({colour})", Width = 1.6m },
        };

    public static Shape Shade(double onsetSeconds, double durationSeconds) =>
        new()
        {
            Type = Shapes.TypeEnum.Rect,
            Layer = Shapes.LayerEnum.Below,
            XRef = "x",
            YRef = "paper",
            X0 = onsetSeconds,
            X1 = onsetSeconds + durationSeconds,
            Y0 = 0,
            Y1 = 1,
            FillColor = $"rgba({NeutralColour},0.18)",
            Line = new Shapes.Line { Width = durationSeconds > 0 ? 0 : 1, Color = $"rgb({NeutralColour})" },
        };

    // Plotly reads a subset of HTML in any text, links included.
    public static string AsText(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);

    /// <summary>As one shape, since Plotly takes its time over each.</summary>
    private static Shape ShadeAll(IEnumerable<Core.Marker> alike)
    {
        var shape = Shade(0, alike.First().DurationSeconds);
        shape.Type = Shapes.TypeEnum.Path;
        shape.FillRule = Shapes.FillRuleEnum.Nonzero;
        shape.Path = string.Concat(
            alike.Select(marker =>
                FormattableString.Invariant(
                    $"M{marker.OnsetSeconds:0.###},0V1H{marker.OnsetSeconds + marker.DurationSeconds:0.###}V0Z"
                )
            )
        );
        return shape;
    }

    private static Plotly.Blazor.LayoutLib.Annotation Label(Core.Marker marker) =>
        new()
        {
            Text = AsText(marker.Label.Length > LongestLabel ? $"{marker.Label[..(LongestLabel - 1)]}…" : marker.Label),
            X = marker.OnsetSeconds + (marker.DurationSeconds / 2),
            Y = 1,
            YRef = "paper",
            YAnchor = Plotly.Blazor.LayoutLib.AnnotationLib.YAnchorEnum.Top,
            ShowArrow = false,
        };

    /// <summary>Low, to stay clear of the chart's buttons.</summary>
    public static Plotly.Blazor.Traces.HeatMapLib.ColorBar ColourBar(string title) =>
        new()
        {
            Title = new() { Text = title },
            Len = 0.6m,
            Y = 0,
            YAnchor = Plotly.Blazor.Traces.HeatMapLib.ColorBarLib.YAnchorEnum.Bottom,
        };

    public static XAxis TimeAxis(string title) =>
        new() { Title = new Plotly.Blazor.LayoutLib.XAxisLib.Title { Text = title } };

    public static YAxis ValueAxis(string title) =>
        new() { Title = new Plotly.Blazor.LayoutLib.YAxisLib.Title { Text = title } };
}
