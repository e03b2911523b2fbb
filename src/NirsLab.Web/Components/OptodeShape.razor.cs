using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>Draws an optode at the origin of an SVG group: a source as a circle and a detector as a square.</summary>
public sealed partial class OptodeShape
{
    private const double SquareCornerRadius = 0.5;

    [Parameter]
    public OptodeKind Kind { get; set; }

    [Parameter]
    public double Radius { get; set; }

    [Parameter]
    public string Text { get; set; } = "";

    /// <summary>The size of the text, as a multiple of the radius.</summary>
    [Parameter]
    public double FontScale { get; set; } = 1;

    private double CornerRadius => Kind == OptodeKind.Source ? Radius : SquareCornerRadius;
}
