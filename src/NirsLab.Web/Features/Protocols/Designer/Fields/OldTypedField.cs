using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>
/// A field that hands on every keystroke, and keeps what was typed as it was typed, so that "0." can become "0.5".
/// </summary>
public abstract class OldTypedField<T> : DesignerField
{
    private (T Value, bool IsSet) _given;

    [Parameter]
    public T Value { get; set; } = default!;

    [Parameter, EditorRequired]
    public Func<T, Task> Set { get; set; } = null!;

    private protected string Text { get; private set; } = "";

    protected override void OnParametersSet()
    {
        // After a keystroke the old value comes round once more before the new one. Writing it back would swallow the
        // keys typed since.
        if (!_given.IsSet || (!Equals(Value, _given.Value) && !Equals(Value, Parse(Text))))
        {
            Text = Format(Value);
        }

        _given = (Value, true);
    }

    private protected abstract T Parse(string text);

    private protected abstract string Format(T value);

    private protected Task TypeAsync(string? text) => Set(Parse(Text = text ?? ""));
}
