using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Accounts;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which a user chooses a password, by the link that an administrator gave them.</summary>
public sealed partial class WelcomePage
{
    private LabUser? _invited;
    private bool _isLinkChecked;

    [SupplyParameterFromQuery]
    private string? User { get; set; }

    [SupplyParameterFromQuery]
    private string? Token { get; set; }

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    protected override async Task OnInitializedAsync()
    {
        _invited = await Accounts.UserOfLinkAsync(User, Token);
        _isLinkChecked = true;
    }

    private async Task SubmitAsync()
    {
        var user = await Accounts.SetPasswordAsync(User!, Token!, Form.NewPassword());
        await EnterAsync(user);
    }
}
