using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>A box that the user ticks.</summary>
public sealed partial class CheckField
{
    [Parameter]
    public bool Value { get; set; }

    [Parameter]
    public EventCallback<bool> ValueChanged { get; set; }

    /// <summary>Details that follow the label, where a plain hint will not do.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private Task ChangeAsync(bool value)
    {
        Form?.NoteEdit();
        return ValueChanged.InvokeAsync(value);
    }
}
