namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which a user confirms that they want to sign out.</summary>
public sealed partial class SignOutPage
{
    private async Task SubmitAsync()
    {
        await SignIn.SignOutAsync();
        Navigation.NavigateTo("/signin");
    }
}
