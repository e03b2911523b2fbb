using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// A button that saves the <see cref="SaveForm"/> around it, and is disabled while a save is under way.
/// </summary>
public sealed partial class SaveButton
{
    /// <summary>What to do in place of the form's usual save, such as saving a copy.</summary>
    [Parameter]
    public Func<Caller, Task>? Save { get; set; }

    [Parameter]
    public Variant Variant { get; set; } = Variant.Filled;

    [Parameter]
    public Color Color { get; set; } = Color.Primary;

    [Parameter]
    public Size Size { get; set; } = Size.Medium;

    [Parameter]
    public string? Icon { get; set; }

    [Parameter]
    public bool Disabled { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [CascadingParameter]
    private SaveForm Form { get; set; } = null!;

    private ButtonType ButtonType => Save is null ? ButtonType.Submit : ButtonType.Button;

    private async Task OnClick(MouseEventArgs _)
    {
        if (Save is not null)
        {
            await Form.ClickAsync(this, Save);
        }
    }
}
