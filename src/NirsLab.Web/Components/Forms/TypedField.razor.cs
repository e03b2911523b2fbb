using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// A field into which the user types. It keeps the text as it was typed, so that "0." can become "0.5". Text that
/// cannot be read as its type is pointed out, and keeps the form around it from saving.
/// </summary>
public abstract partial class TypedField<T> : IDisposable
{
    // This is well above the longest valid text, so that a long paste gets an error message and is not silently cut. It
    // is below the message size at which Blazor drops the connection, which would lose what was typed.
    private const int MaxTypedLength = 4000;

    // A page that keeps the value in its address hands it back late, when more may have been typed.
    private readonly List<T> _awaitedEchoes = [];

    private MudTextField<string> _input = null!;
    private string _text = "";
    private bool _hasValue;
    private T _lastValue = default!;

    [Parameter]
    public T Value { get; set; } = default!;

    [Parameter]
    public EventCallback<T> ValueChanged { get; set; }

    [Parameter]
    public string? Placeholder { get; set; }

    /// <summary>Whether the value changes with every key, and not only when the user leaves the field.</summary>
    [Parameter]
    public bool Immediate { get; set; }

    /// <summary>How many characters the browser lets the user type.</summary>
    [Parameter]
    public int MaxLength { get; set; } = MaxTypedLength;

    [Parameter]
    public bool ReadOnly { get; set; }

    [Parameter]
    public bool AutoFocus { get; set; }

    /// <summary>
    /// How many lines of text there is room for at first. With more than one, the field grows as it fills.
    /// </summary>
    [Parameter]
    public int Lines { get; set; } = 1;

    /// <summary>Texts that the browser offers while the user types.</summary>
    [Parameter]
    public IEnumerable<string>? Suggestions { get; set; }

    internal override string? ErrorMessage => IsUnreadable ? $"Enter {Expected}." : base.ErrorMessage;

    /// <summary>What the field takes, such as "a number", for the message about unreadable text.</summary>
    private protected abstract string Expected { get; }

    private protected virtual InputType InputType => InputType.Text;

    private protected virtual InputMode InputMode => InputMode.text;

    // A form with a list of problems checks its fields as the user types.
    private bool IsImmediate => Immediate || Scope is not null;

    private string SuggestionsId => $"{InputId}-suggestions";

    private Dictionary<string, object?> InputAttributes =>
        new()
        {
            ["dir"] = "auto",
            ["list"] = Suggestions is null ? null : SuggestionsId,
            ["data-select-all"] = ReadOnly,
        };

    public void Dispose()
    {
        Form?.Forget(this);
        GC.SuppressFinalize(this);
    }

    protected override void OnParametersSet()
    {
        var hasChanged = !_hasValue || !Equals(Value, _lastValue);
        _hasValue = true;
        _lastValue = Value;

        // A value that comes back as it was typed must not replace the text, or the keys typed since would be lost.
        var isAsTyped = TryParse(_text, out var typed) && Equals(Value, typed);
        var isEcho = hasChanged && TakeEcho();
        if (hasChanged && !isAsTyped && !isEcho)
        {
            _text = Format(Value);
            IsUnreadable = false;
        }

        Form?.Watch(this);
    }

    private protected abstract bool TryParse(string text, out T value);

    private protected abstract string Format(T value);

    private protected override ValueTask FocusAsync() => _input.FocusAsync();

    /// <summary>
    /// Returns whether the value is one that this field has sent, and stops waiting for earlier ones.
    /// </summary>
    private bool TakeEcho()
    {
        var index = _awaitedEchoes.LastIndexOf(Value);
        var settledCount = index < 0 ? _awaitedEchoes.Count : index + 1;
        _awaitedEchoes.RemoveRange(0, settledCount);
        return index >= 0;
    }

    private async Task TypeAsync(string? text)
    {
        Form?.NoteEdit();
        _text = text ?? "";
        IsUnreadable = !TryParse(_text, out var value);
        if (IsUnreadable)
        {
            return;
        }

        if (!Equals(value, _lastValue))
        {
            _awaitedEchoes.Add(value);
        }

        await ValueChanged.InvokeAsync(value);
    }
}
