using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Maps;

namespace NirsLab.Web.Features.Montages;

/// <summary>
/// Draws a montage from above, and reports clicks on its optodes, its electrodes and the 10-5 positions.
/// </summary>
public sealed partial class MontageHead
{
    // A short channel's detector lies close to its source, and is drawn smaller.
    private const double ShortDetectorScale = 0.6;

    private MontageDrawing _drawing = null!;

    [Parameter, EditorRequired]
    public Montage Montage { get; set; } = null!;

    /// <summary>Is told the label of a free position. The positions are drawn only if this is handled.</summary>
    [Parameter]
    public EventCallback<string> PositionPicked { get; set; }

    [Parameter]
    public EventCallback<string> ElectrodePicked { get; set; }

    [Parameter]
    public EventCallback<MontageOptode> OptodePicked { get; set; }

    // Positions from a recording may lie well outside the head's outline.
    private string ViewBox => Montage.IsOnTenFiveHead() ? "-113 -113 226 220" : "-130 -130 260 260";

    protected override void OnParametersSet() => _drawing = MontageDrawing.Of(Montage);

    /// <summary>Matches the 10-10 positions. Only these are named, since all 345 names would be unreadable.</summary>
    [GeneratedRegex("^(N|Fp|AF|F|FC|FT|C|T|CP|TP|P|PO|O|I)(z|[0-9]+)$")]
    private static partial Regex TenTenLabel();

    private static string Diamond(double radius) => $"M0 -{radius}L{radius} 0L0 {radius}L-{radius} 0z";

    private double RadiusOf(OptodeKind kind, int index)
    {
        var isShortDetector =
            kind == OptodeKind.Detector && Montage.Pairs.Any(pair => pair.Detector == index && Montage.IsShort(pair));
        var isSmall = isShortDetector && Montage.IsOnTenFiveHead();
        return isSmall ? ShortDetectorScale * _drawing.MarkRadius : _drawing.MarkRadius;
    }
}
