using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;

namespace NirsLab.Web.Features.Accounts;

public sealed partial class SignInPage
{
    [SupplyParameterFromQuery]
    private string? ReturnUrl { get; set; }

    private async Task SubmitAsync()
    {
        var result = await SignIn.PasswordSignInAsync(
            Form.Name.Trim(),
            Form.Password,
            isPersistent: false,
            lockoutOnFailure: true
        );
        if (!result.Succeeded)
        {
            throw new InputException(
                result.IsLockedOut
                    ? "Too many wrong passwords. Try again in five minutes."
                    : "The user name or password is wrong, or the account is disabled."
            );
        }

        Navigation.NavigateTo(RedirectHttpResult.IsLocalUrl(ReturnUrl) ? ReturnUrl : "/");
    }
}
