using System.Text.Json;
using System.Text.Json.Serialization;
using NirsLab.Web.Shell;
using Plotly.Blazor;
using Plotly.Blazor.LayoutLib;

namespace NirsLab.Web.Features.Review;

/// <summary>A Plotly chart, apart from the colours that the theme decides.</summary>
public sealed class Figure
{
    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };
    private readonly Layout _layout;

    internal Figure(IList<ITrace> traces, Layout layout)
    {
        Traces = traces;
        _layout = layout;
    }

    internal IList<ITrace> Traces { get; }

    internal decimal? Height => _layout.Height;

    internal string ToJson(bool dark) =>
        JsonSerializer.Serialize(new { data = Traces.Cast<object>(), layout = Themed(dark) }, Json);

    private Layout Themed(bool dark)
    {
        MudBlazor.Palette palette = dark ? LabTheme.Theme.PaletteDark : LabTheme.Theme.PaletteLight;
        var text = Rgb(palette.TextPrimary);
        var lines = Rgb(palette.LinesDefault);
        (_layout.PaperBgColor, _layout.PlotBgColor) = (Rgb(palette.Surface), Rgb(palette.Surface));
        _layout.Font = new Font
        {
            Color = text,
            Family = "system-ui, sans-serif",
            Size = 12,
        };
        _layout.Margin = new Margin
        {
            L = 60,
            R = 36,
            T = 30,
            B = 45,
        };
        _layout.ModeBar = new ModeBar
        {
            Orientation = Plotly.Blazor.LayoutLib.ModeBarLib.OrientationEnum.V,
            BgColor = Rgb(palette.Surface),
            Color = Rgb(palette.TextSecondary),
            ActiveColor = text,
        };
        _layout.Legend =
        [
            new Legend
            {
                Orientation = Plotly.Blazor.LayoutLib.LegendLib.OrientationEnum.H,
                X = 0,
                Y = 1.02m,
                YAnchor = Plotly.Blazor.LayoutLib.LegendLib.YAnchorEnum.Bottom,
            },
        ];
        foreach (var axis in _layout.XAxis)
        {
            axis.GridColor = lines;
            axis.ZeroLineColor = lines;
        }

        foreach (var axis in _layout.YAxis)
        {
            (axis.GridColor, axis.ZeroLineColor) = (lines, Rgb(palette.TextSecondary));
        }

        return _layout;
    }

    private static string Rgb(MudBlazor.Utilities.MudColor colour) =>
        colour.ToString(MudBlazor.Utilities.MudColorOutputFormats.RGB);
}
