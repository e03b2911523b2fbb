using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// What every field of a form has: a label, a place for a hint and for an error, and an input to jump to. Each kind of
/// field wraps one of MudBlazor's controls.
/// </summary>
public abstract class Field : ComponentBase
{
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>A short help that goes with the input.</summary>
    [Parameter]
    public string? Hint { get; set; }

    [Parameter]
    public string? Class { get; set; }

    [Parameter]
    public bool Disabled { get; set; }

    /// <summary>Whether the label stands before the input and not above it, as in a toolbar.</summary>
    [Parameter]
    public bool IsInline { get; set; }

    /// <summary>Whether only screen readers get the label, as where a column's header says the same.</summary>
    [Parameter]
    public bool IsLabelHidden { get; set; }

    internal string InputId { get; } = $"field-{Guid.NewGuid():N}";

    /// <summary>Whether the user has typed something that cannot be read as the field's type.</summary>
    internal bool IsUnreadable { get; private protected set; }

    /// <summary>What is wrong with the field's value, or null if nothing is.</summary>
    internal virtual string? ErrorMessage => Scope?.MessageFor(Label);

    /// <summary>The form's list of problems, if the form checks its fields as the user types.</summary>
    [CascadingParameter]
    private protected FieldScope? Scope { get; set; }

    [CascadingParameter]
    private protected SaveForm? Form { get; set; }

    private protected bool IsDisabled => Disabled || Scope?.IsDisabled == true;

    protected override void OnAfterRender(bool firstRender) => Scope?.Register(Label, FocusAsync);

    /// <summary>Moves the focus to the input. Only the fields that can show a problem override this.</summary>
    private protected virtual ValueTask FocusAsync() => ValueTask.CompletedTask;
}
