using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using NirsLab.Lab.Audit;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which a user signs in with their password.</summary>
public sealed partial class SignInPage
{
    [SupplyParameterFromQuery]
    private string? ReturnUrl { get; set; }

    [Inject]
    private ServerOptions Server { get; set; } = null!;

    [Inject]
    private RefusalLog Refusals { get; set; } = null!;

    private string? SignedInName => SignIn.Context.User.Identity?.Name;

    private string Destination => RedirectHttpResult.IsLocalUrl(ReturnUrl) ? ReturnUrl : "/";

    private async Task SubmitAsync()
    {
        var name = Form.Name.Trim();
        var result = await SignIn.PasswordSignInAsync(name, Form.Password, isPersistent: false, lockoutOnFailure: true);
        if (!result.Succeeded)
        {
            await NoteRefusalAsync(name);
        }

        if (result.IsLockedOut)
        {
            throw new InputException(
                "Too many wrong passwords. Try again in five minutes, or ask an administrator for a password link."
            );
        }

        if (!result.Succeeded)
        {
            throw new InputException("The user name or password is wrong, or the account is disabled.");
        }

        Navigation.NavigateTo(Destination);
    }

    // A name that is no account's is left out, since it may be a password that was typed in the wrong field.
    private async Task NoteRefusalAsync(string name)
    {
        var account = await SignIn.UserManager.FindByNameAsync(name);
        var what = account is null ? "Sign-in under an unknown name" : $"Sign-in as {account.UserName}";
        await Refusals.NoteStrangerAsync(what, SignIn.Context.Connection.RemoteIpAddress);
    }
}
