using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// The one way in which a page stores what a user has typed. It saves one thing at a time, refuses while a field cannot
/// be read, and shows the reason for a failure beside the fields, which keep what was typed.
/// </summary>
public sealed partial class SaveForm
{
    private readonly List<Field> _fields = [];

    /// <summary>
    /// The save that Enter and a plain <see cref="SaveButton"/> run. To refuse, it throws an exception whose message
    /// the form shows.
    /// </summary>
    [Parameter]
    public Func<Caller, Task>? Save { get; set; }

    /// <summary>Is raised after each save that succeeded. The component that handles it is rendered again.</summary>
    [Parameter]
    public EventCallback Saved { get; set; }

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

    /// <summary>Why the last save failed, or null if it did not.</summary>
    internal string? ErrorMessage { get; private set; }

    /// <summary>Does one of the form's saves for the signed-in user, and returns whether it succeeded.</summary>
    internal async Task<bool> SaveAsync(Func<Caller, Task> save)
    {
        if (IsSaving)
        {
            return false;
        }

        IsSaving = true;
        ErrorMessage = null;
        StateHasChanged();
        try
        {
            RequireReadableFields();
            await save(await CallerAsync());
            await Saved.InvokeAsync();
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
            await SaveAsync(Save);
        }
    }
}
