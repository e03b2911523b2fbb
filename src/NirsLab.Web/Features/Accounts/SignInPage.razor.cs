using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which a user signs in with their password.</summary>
public sealed partial class SignInPage
{
    [SupplyParameterFromQuery]
    private string? ReturnUrl { get; set; }

    [Inject]
    private ServerOptions Server { get; set; } = null!;

    private async Task SubmitAsync()
    {
        var name = Form.Name.Trim();
        var result = await SignIn.PasswordSignInAsync(name, Form.Password, isPersistent: false, lockoutOnFailure: true);
        if (result.IsLockedOut)
        {
            throw new InputException("Too many wrong passwords. Try again in five minutes.");
        }

        if (!result.Succeeded)
        {
            throw new InputException("The user name or password is wrong, or the account is disabled.");
        }

        Navigation.NavigateTo(RedirectHttpResult.IsLocalUrl(ReturnUrl) ? ReturnUrl : "/");
    }
}
