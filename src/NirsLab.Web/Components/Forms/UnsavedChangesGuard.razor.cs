using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;

namespace NirsLab.Web.Components.Forms;

/// <summary>Asks before the user leaves a page on which they have changes that are not saved.</summary>
public sealed partial class UnsavedChangesGuard
{
    /// <summary>What has been changed, such as "this montage".</summary>
    [Parameter, EditorRequired]
    public string What { get; set; } = "";

    /// <summary>
    /// Returns whether there are unsaved changes. It is a function that is called at the time of leaving, since a page
    /// may save and move on before it renders again.
    /// </summary>
    [Parameter, EditorRequired]
    public Func<bool> IsUnsaved { get; set; } = null!;

    /// <summary>Returns whether a path leads to the same page, which keeps its changes.</summary>
    [Parameter]
    public Func<string, bool>? IsSamePage { get; set; }

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private async Task ConfirmLeavingAsync(LocationChangingContext leaving)
    {
        var targetPath = Navigation.ToAbsoluteUri(leaving.TargetLocation).AbsolutePath;
        if (!IsUnsaved() || IsSamePage?.Invoke(targetPath) == true)
        {
            return;
        }

        if (!await ConfirmAsync("Leave without saving?", $"Your changes to {What} will be lost.", "Leave"))
        {
            leaving.PreventNavigation();
        }
    }
}
