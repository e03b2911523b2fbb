using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>A field that shows its few choices side by side, so that one click changes between them.</summary>
public sealed partial class RadioField<T>
{
    [Parameter, EditorRequired]
    public IEnumerable<(T Value, string Text)> Options { get; set; } = [];

    [Parameter]
    public T Value { get; set; } = default!;

    [Parameter]
    public EventCallback<T> ValueChanged { get; set; }

    private Task ChangeAsync(T value)
    {
        Form?.NoteEdit();
        return ValueChanged.InvokeAsync(value);
    }
}
