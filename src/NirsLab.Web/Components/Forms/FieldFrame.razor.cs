using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Puts a field's label, and its hint or error, around its input.</summary>
public sealed partial class FieldFrame
{
    [Parameter, EditorRequired]
    public Field Field { get; set; } = null!;

    [Parameter]
    public RenderFragment? ChildContent { get; set; }
}
