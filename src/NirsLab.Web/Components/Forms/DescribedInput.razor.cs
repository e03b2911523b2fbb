using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Draws one described field as a list if it has choices, and otherwise as a number to type.</summary>
public sealed partial class DescribedInput<T>
{
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public string? Placeholder { get; set; }

    /// <summary>The only values that are allowed. There are none if any number may be typed.</summary>
    [Parameter]
    public IReadOnlyList<(T Value, string Text)> Options { get; set; } = [];
}
