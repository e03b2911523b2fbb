using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// Edits an immutable value, such as a device's settings. Each edit passes a changed copy to the parent component.
/// </summary>
public abstract class ValueEditor<T> : ComponentBase
{
    [Parameter, EditorRequired]
    public T Value { get; set; } = default!;

    [Parameter]
    public EventCallback<T> ValueChanged { get; set; }

    private protected static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;

    private protected Task ChangeAsync(T changed) => ValueChanged.InvokeAsync(changed);
}
