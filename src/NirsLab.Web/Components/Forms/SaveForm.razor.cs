using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// The one way in which a page stores what a user has typed. It saves once on a double click, refuses while a field
/// cannot be read, and shows the reason for a failure beside the fields, which keep what was typed.
/// </summary>
public sealed partial class SaveForm
{
    // This is the time within which Windows, by default, takes two clicks for a double click.
    private static readonly TimeSpan DoubleClickTime = TimeSpan.FromMilliseconds(500);

    private readonly List<Field> _fields = [];
    private SaveButton? _lastButton;
    private long _savedTimestamp;
    private int _editCount;

    // The browser watches this count, to tell whether a save got through before the connection was lost.
    private int _attemptCount;

    /// <summary>
    /// The save that Enter and a plain <see cref="SaveButton"/> run. To refuse, it throws an exception whose message
    /// the form shows.
    /// </summary>
    [Parameter]
    public Func<Caller, Task>? Save { get; set; }

    /// <summary>Is raised after each save that succeeded. The component that handles it is rendered again.</summary>
    [Parameter]
    public EventCallback Saved { get; set; }

    /// <summary>Returns whether there are unsaved changes, on a page that is edited by more than fields.</summary>
    [Parameter]
    public Func<bool>? IsUnsaved { get; set; }

    [Parameter]
    public string? Class { get; set; }

    /// <summary>
    /// Whether the content has a <see cref="FormError"/> of its own. If not, the reason for a failure follows the
    /// content.
    /// </summary>
    [Parameter]
    public bool PlacesError { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    /// <summary>The buttons that come last, after the reason for a failure.</summary>
    [Parameter]
    public RenderFragment? Actions { get; set; }

    internal bool IsSaving { get; private set; }

    /// <summary>Whether the last save succeeded, and no field has been edited since.</summary>
    internal bool IsSaved { get; private set; }

    /// <summary>Why the last save failed, or null if it did not.</summary>
    internal string? ErrorMessage { get; private set; }

    [Inject]
    private TimeProvider Time { get; set; } = null!;

    /// <summary>Saves for a click, unless it is the second of a double click whose first has just saved.</summary>
    /// <param name="button">The button that has a save of its own, or null for the form's usual save.</param>
    internal async Task ClickAsync(SaveButton? button, Func<Caller, Task> save)
    {
        var isUnchanged = IsSaved && IsUnsaved?.Invoke() != true;
        var isSecondClick = button == _lastButton && Time.GetElapsedTime(_savedTimestamp) < DoubleClickTime;
        if (IsSaving || (isUnchanged && isSecondClick))
        {
            return;
        }

        _lastButton = button;
        await SaveAsync(save);
    }

    /// <summary>Notes that the user has edited a field.</summary>
    internal void NoteEdit()
    {
        _editCount++;
        if (IsSaved)
        {
            IsSaved = false;
            StateHasChanged();
        }
    }

    /// <summary>Does one of the form's saves for the signed-in user, and returns whether it succeeded.</summary>
    internal async Task<bool> SaveAsync(Func<Caller, Task> save)
    {
        if (IsSaving)
        {
            return false;
        }

        var editCountBefore = _editCount;
        _attemptCount++;
        IsSaving = true;
        IsSaved = false;
        ErrorMessage = null;
        StateHasChanged();
        try
        {
            RequireReadableFields();
            await save(await CallerAsync());
            await Saved.InvokeAsync();
            IsSaved = _editCount == editCountBefore;
            _savedTimestamp = Time.GetTimestamp();
            return true;
        }
        catch (OperationCanceledException)
        {
            // The user cancelled, or left the page.
            return false;
        }
        catch (Exception error)
        {
            ErrorMessage = Explain(error);
            return false;
        }
        finally
        {
            IsSaving = false;
            StateHasChanged();
        }
    }

    /// <summary>Drops the reason for the last failure, once the user has changed what it was about.</summary>
    internal void ClearError() => ErrorMessage = null;

    /// <summary>Has the form check a typed field before each save.</summary>
    internal void Watch(Field field)
    {
        if (!_fields.Contains(field))
        {
            _fields.Add(field);
        }
    }

    internal void Forget(Field field) => _fields.Remove(field);

    private void RequireReadableFields()
    {
        if (_fields.Find(field => field.IsUnreadable) is { } unreadable)
        {
            throw new InputException($"{unreadable.Label}: {unreadable.ErrorMessage}");
        }
    }

    private async Task SubmitAsync()
    {
        if (Save is not null)
        {
            await ClickAsync(button: null, Save);
        }
    }
}
