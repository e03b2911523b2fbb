using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Identity;
using NirsLab.Web.Access;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The base of the pages for people who are not signed in yet.</summary>
[Microsoft.AspNetCore.Authorization.AllowAnonymous]
[Microsoft.AspNetCore.RateLimiting.EnableRateLimiting(GuessLimits.Passwords)]
[ExcludeFromInteractiveRouting]
[Layout(typeof(PlainLayout))]
public abstract class AccountPage : ComponentBase
{
    [SupplyParameterFromForm(Name = "Form")]
    private protected Credentials? Posted { get; set; }

    private protected Credentials Form => Posted ??= new Credentials();

    [Inject]
    private protected SignInManager<LabUser> SignIn { get; set; } = null!;

    [Inject]
    private protected NavigationManager Navigation { get; set; } = null!;

    private protected async Task EnterAsync(LabUser user)
    {
        await SignIn.SignInAsync(user, isPersistent: false);
        Navigation.NavigateTo("/");
    }
}
