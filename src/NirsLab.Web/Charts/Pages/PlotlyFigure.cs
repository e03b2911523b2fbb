using MudBlazor.Utilities;
using NirsLab.Web.Shell;
using Plotly.Blazor;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.LayoutLib.AnnotationLib;
using Annotation = Plotly.Blazor.LayoutLib.Annotation;
using Font = Plotly.Blazor.LayoutLib.Font;
using Legends = Plotly.Blazor.LayoutLib.LegendLib;
using ModeBars = Plotly.Blazor.LayoutLib.ModeBarLib;
using Palette = MudBlazor.Palette;
using Shapes = Plotly.Blazor.LayoutLib.ShapeLib;
using XAxes = Plotly.Blazor.LayoutLib.XAxisLib;
using YAxes = Plotly.Blazor.LayoutLib.YAxisLib;

namespace NirsLab.Web.Charts.Pages;

/// <summary>
/// Turns a <see cref="Figure"/> into the traces and the layout that Plotly draws, in the colours of a theme.
/// </summary>
internal sealed class PlotlyFigure(Figure figure, bool isDark)
{
    private const string Paper = "paper";
    private const double ShadeOpacity = 0.18;
    private const double BadShadeOpacity = 0.3;
    private const int FontSize = 12;
    private const int SmallFontSize = 9;
    private const int LowLabelLiftPixels = 8;

    // A panel that is narrower than this share of the figure gets a small title.
    private const double NarrowPanelWidth = 0.11;

    private readonly Palette _palette = isDark ? LabTheme.Theme.PaletteDark : LabTheme.Theme.PaletteLight;

    public List<ITrace> Traces() =>
        [.. figure.Panels.SelectMany((panel, index) => new PlotlyTraces(panel, XName(index), YName(index)).All())];

    public Layout Layout()
    {
        var text = Css(_palette.TextPrimary);
        var surface = Css(_palette.Surface);
        return new Layout
        {
            Height = figure.Height,
            Margin = new Margin
            {
                L = 60,
                R = 36,
                T = 30,
                B = 45,
            },
            PaperBgColor = surface,
            PlotBgColor = surface,
            Font = new Font
            {
                Color = text,
                Family = "system-ui, sans-serif",
                Size = FontSize,
            },
            ModeBar = new ModeBar
            {
                Orientation = ModeBars.OrientationEnum.V,
                BgColor = surface,
                Color = Css(_palette.TextSecondary),
                ActiveColor = text,
            },
            ShowLegend = figure.ShowsLegend,
            Legend =
            [
                new Legend
                {
                    Orientation = Legends.OrientationEnum.H,
                    X = 0,
                    Y = 1.02m,
                    YAnchor = Legends.YAnchorEnum.Bottom,
                },
            ],
            XAxis = figure.SharesXAxis
                ? [XAxisOf(figure.Panels[^1], figure.Panels.Count - 1)]
                : [.. figure.Panels.Select(XAxisOf)],
            YAxis = [.. figure.Panels.Select(YAxisOf)],
            Shapes = [.. ShadeShapes()],
            Annotations = [.. Annotations()],
        };
    }

    private static string Css(MudColor colour) => colour.ToString(MudColorOutputFormats.RGB);

    // Plotly calls its axes y, y2, y3 and so on.
    private static string YName(int panel) => panel == 0 ? "y" : $"y{panel + 1}";

    private static List<object>? RangeOf(Axis axis) => axis.Range is { } range ? [range.From, range.To] : null;

    private static Annotation Text(string text, double x, double y) =>
        new()
        {
            Text = PlotlyText.Escape(text),
            X = x,
            Y = y,
            ShowArrow = false,
        };

    /// <summary>Draws many shades as one path, since Plotly is slow with many separate shapes.</summary>
    private static Shape ShapeOf(IReadOnlyList<Shade> alike, string xRef, string yRef)
    {
        var isLine = alike[0].To <= alike[0].From;

        // In SVG's path commands, each rectangle spans the full height, from 0 to 1.
        var rectangles = alike.Select(shade =>
            FormattableString.Invariant($"M{shade.From:0.###},0V1H{shade.To:0.###}V0Z")
        );
        return new Shape
        {
            Type = Shapes.TypeEnum.Path,
            Path = string.Concat(rectangles),
            FillRule = Shapes.FillRuleEnum.Nonzero,
            Layer = Shapes.LayerEnum.Below,
            XRef = xRef,
            YRef = yRef,
            FillColor = alike[0].IsBad
                ? ChartColours.Amber.Css(BadShadeOpacity)
                : ChartColours.Neutral.Css(ShadeOpacity),
            Line = new Shapes.Line { Width = isLine ? 1 : 0, Color = ChartColours.Neutral.Css() },
        };
    }

    private static Annotation TitleAnnotation(Panel panel, string title)
    {
        var annotation = Text(title, panel.Area.Left + (panel.Area.Width / 2), 1 - panel.Area.Top);
        annotation.XRef = Paper;
        annotation.YRef = Paper;
        annotation.XAnchor = XAnchorEnum.Center;
        annotation.YAnchor = YAnchorEnum.Bottom;
        annotation.BorderPad = 0;
        annotation.Font = new() { Size = panel.Area.Width < NarrowPanelWidth ? SmallFontSize : FontSize };
        return annotation;
    }

    private string XName(int panel) => panel == 0 || figure.SharesXAxis ? "x" : $"x{panel + 1}";

    private XAxis XAxisOf(Panel panel, int index)
    {
        var axis = new XAxis
        {
            Title = new XAxes.Title { Text = PlotlyText.Escape(panel.X.Title) },
            Anchor = YName(index),
            Domain = [panel.Area.Left, panel.Area.Left + panel.Area.Width],
            Range = RangeOf(panel.X),
            ShowTickLabels = !panel.X.IsBare,
            ShowGrid = !panel.X.IsBare,
            ZeroLine = panel.X.HasZeroLine && panel.X.Categories is null,
            GridColor = Css(_palette.LinesDefault),
            ZeroLineColor = Css(_palette.LinesDefault),
        };
        if (panel.X.Categories is { } names)
        {
            axis.Type = XAxes.TypeEnum.Category;
            axis.CategoryOrder = XAxes.CategoryOrderEnum.Array;
            axis.CategoryArray = [.. names.Select(PlotlyText.Escape)];
            axis.AutoMargin = XAxes.AutoMarginFlag.True;
        }
        else if (panel.X.IsLogarithmic)
        {
            axis.Type = XAxes.TypeEnum.Log;
        }

        return axis;
    }

    private YAxis YAxisOf(Panel panel, int index)
    {
        // Plotly counts from the bottom.
        var top = 1 - panel.Area.Top;
        var axis = new YAxis
        {
            Title = new YAxes.Title { Text = PlotlyText.Escape(panel.Y.Title) },
            Anchor = XName(index),
            Domain = [Math.Max(0, top - panel.Area.Height), top],
            Range = RangeOf(panel.Y),
            ShowTickLabels = !panel.Y.IsBare,
            ShowGrid = !panel.Y.IsBare,
            ZeroLine = panel.Y.HasZeroLine && panel.Y.Categories is null,
            GridColor = Css(_palette.LinesDefault),
            ZeroLineColor = Css(_palette.TextSecondary),
            ScaleAnchor = panel.HasEqualScales ? XName(index) : null,
            // In a stack, dragging zooms the shared axis alone.
            FixedRange = figure.SharesXAxis,
        };
        if (figure.SharesXAxis || panel.Y.Categories is not null)
        {
            axis.AutoMargin = YAxes.AutoMarginFlag.True;
        }

        if (panel.Y.Categories is not null)
        {
            axis.Type = YAxes.TypeEnum.Category;
            axis.AutoRange = YAxes.AutoRangeEnum.Reversed;
        }
        else if (panel.Y.IsLogarithmic)
        {
            axis.Type = YAxes.TypeEnum.Log;
        }

        return axis;
    }

    private IEnumerable<Shape> ShadeShapes()
    {
        foreach (var alike in figure.Shades.GroupBy(shade => (shade.IsBad, IsLine: shade.To <= shade.From)))
        {
            if (figure.SharesXAxis)
            {
                yield return ShapeOf([.. alike], "x", Paper);
                continue;
            }

            for (var index = 0; index < figure.Panels.Count; index++)
            {
                yield return ShapeOf([.. alike], XName(index), $"{YName(index)} domain");
            }
        }
    }

    private IEnumerable<Annotation> Annotations()
    {
        foreach (var shade in figure.Shades.Where(shade => shade.Label is not null))
        {
            yield return LabelAnnotation(shade);
        }

        foreach (var (index, panel) in figure.Panels.Index())
        {
            if (panel.Title is not null)
            {
                yield return TitleAnnotation(panel, panel.Title);
            }

            foreach (var note in panel.Notes)
            {
                var annotation = Text(note.Text, note.X, note.Y);
                annotation.XRef = XName(index);
                annotation.YRef = YName(index);
                yield return annotation;
            }
        }

        if (figure.Caption is not null)
        {
            var caption = Text(figure.Caption, x: 0.5, y: 0);
            caption.XRef = Paper;
            caption.YRef = Paper;
            caption.YAnchor = YAnchorEnum.Top;
            yield return caption;
        }
    }

    private Annotation LabelAnnotation(Shade shade)
    {
        var label = Text(shade.Label!, (shade.From + shade.To) / 2, y: 1);
        label.YRef = Paper;
        label.YAnchor = YAnchorEnum.Top;
        if (figure.LabelsShadesBelow)
        {
            label.Y = 0;
            label.YAnchor = YAnchorEnum.Bottom;
            label.YShift = LowLabelLiftPixels;
        }

        return label;
    }
}
