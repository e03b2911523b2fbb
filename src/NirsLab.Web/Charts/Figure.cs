namespace NirsLab.Web.Charts;

/// <summary>
/// Describes a chart independently of how it is drawn. Pages draw it with Plotly, reports draw it as SVG, and both
/// offer its numbers as a table.
/// </summary>
/// <param name="Height">The height on a page, in pixels.</param>
public sealed record Figure(IReadOnlyList<Panel> Panels, int Height)
{
    public const int DefaultHeight = 300;

    /// <summary>How many points of one curve are worth sending to a browser.</summary>
    public const int MaxPoints = 4000;

    private const int MaxShadedMarkers = 5000;
    private const int MaxLabelledMarkers = 40;
    private const int MaxLabelLength = 32;
    private const int StackMarginPixels = 80;
    private const int StackRowPixels = 90;

    // A stacked panel fills this much of its row, which leaves a gap to the next.
    private const double StackRowShare = 0.9;

    /// <summary>Whether the panels stand one above another on the x axis of the last.</summary>
    public bool SharesXAxis { get; init; }

    /// <summary>Whether there is a legend. By default there is one if it would have several entries.</summary>
    public bool? ShowsLegend { get; init; }

    /// <summary>The stretches of x that are shaded in every panel.</summary>
    public IReadOnlyList<Shade> Shades { get; init; } = [];

    /// <summary>Whether the shades' labels stand at the bottom of the figure, and not at its top.</summary>
    public bool LabelsShadesBelow { get; init; }

    /// <summary>A line of text under the panels.</summary>
    public string? Caption { get; init; }

    /// <summary>Makes a figure of one panel.</summary>
    public static Figure Of(Axis x, Axis y, IEnumerable<Series> series, int height = DefaultHeight) =>
        new([new Panel(x, y, [.. series])], height);

    /// <summary>Makes a figure of panels that stand one above another on one x axis, each with its own scale.</summary>
    public static Figure Stack(IReadOnlyList<Panel> panels)
    {
        var rowHeight = 1.0 / panels.Count;
        var placed = panels.Select(
            (panel, row) => panel with { Area = new PanelArea(0, row * rowHeight, 1, StackRowShare * rowHeight) }
        );
        return new Figure([.. placed], StackMarginPixels + (StackRowPixels * panels.Count))
        {
            SharesXAxis = true,
            ShowsLegend = false,
        };
    }

    /// <summary>Returns the figure with each marker shaded, and with their labels if there is room for them.</summary>
    public Figure WithMarkers(IReadOnlyList<Marker> markers)
    {
        var curves = Panels.SelectMany(panel => panel.Series).OfType<Curve>().Where(curve => curve.Xs.Length > 0);
        var curvesEnd = curves.Select(curve => curve.Xs[^1]).DefaultIfEmpty(double.NegativeInfinity).Max();
        var hasRoomForLabels = markers.Count <= MaxLabelledMarkers;
        var shades = new List<Shade>(Shades);
        foreach (var marker in markers.Take(MaxShadedMarkers))
        {
            var end = marker.OnsetSeconds + marker.DurationSeconds;
            if (marker.OnsetSeconds < curvesEnd)
            {
                // A shade that went further than the curves would stretch the axis.
                end = Math.Min(end, curvesEnd);
            }

            shades.Add(new Shade(marker.OnsetSeconds, end) { Label = hasRoomForLabels ? Shorten(marker.Label) : null });
        }

        return this with
        {
            Shades = shades,
        };
    }

    private static string Shorten(string label) =>
        label.Length > MaxLabelLength ? $"{label[..(MaxLabelLength - 1)]}…" : label;
}
