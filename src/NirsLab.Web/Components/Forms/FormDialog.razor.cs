using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>A <see cref="SaveForm"/> in a dialog, which closes once the form is saved.</summary>
public sealed partial class FormDialog
{
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>The words on the button that saves.</summary>
    [Parameter]
    public string Action { get; set; } = "Save";

    /// <summary>Whether saving destroys something, which makes the button red.</summary>
    [Parameter]
    public bool IsDestructive { get; set; }

    [Parameter]
    public bool Open { get; set; }

    [Parameter]
    public EventCallback<bool> OpenChanged { get; set; }

    /// <summary>Stores the fields. To refuse, it throws an exception whose message the dialog shows.</summary>
    [Parameter, EditorRequired]
    public Func<Caller, Task> Save { get; set; } = null!;

    /// <summary>
    /// Is raised after the save and before the dialog closes, so that the page can load what has changed.
    /// </summary>
    [Parameter]
    public EventCallback Saved { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private async Task SaveWhileOpenAsync(Caller caller)
    {
        // A click may still arrive while the dialog is closing.
        if (Open)
        {
            await Save(caller);
        }
    }

    private async Task FinishAsync()
    {
        await Saved.InvokeAsync();
        await CloseAsync();
    }

    private Task CloseAsync() => OpenChanged.InvokeAsync(false);
}
