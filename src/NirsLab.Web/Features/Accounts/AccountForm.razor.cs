using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Logging;
using NirsLab.Web.Access;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The form of a page on which someone signs in or out, or chooses a password.</summary>
public sealed partial class AccountForm
{
    private string? _errorMessage;

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>The words on the form's button.</summary>
    [Parameter, EditorRequired]
    public string Action { get; set; } = "";

    /// <summary>Handles the submitted form. To refuse, it throws an exception whose message the form shows.</summary>
    [Parameter, EditorRequired]
    public Func<Task> Submit { get; set; } = null!;

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private FaultLog Faults { get; set; } = null!;

    [CascadingParameter]
    private HttpContext? Http { get; set; }

    private bool IsShownAgain =>
        Http is not null
        && HttpMethods.IsGet(Http.Request.Method)
        && Http.Request.Query.ContainsKey(OutdatedForms.Flag);

    private async Task SubmitAsync()
    {
        try
        {
            await Submit();
        }
        catch (Exception error) when (error is not NavigationException)
        {
            _errorMessage = Faults.Report(nameof(AccountForm), error);
        }
    }
}
