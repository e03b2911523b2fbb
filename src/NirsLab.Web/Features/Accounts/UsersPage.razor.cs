using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Accounts;

namespace NirsLab.Web.Features.Accounts;

public sealed partial class UsersPage
{
    private List<Account>? _accounts;
    private bool _editing;
    private string? _editedId;
    private string _name = "";
    private Role _role;
    private string? _link;

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private IEnumerable<Account> Shown =>
        _accounts?.Where(account => MatchesSearch(account.Name, account.Role.ToString())) ?? [];

    private protected override async Task LoadAsync(Caller caller)
    {
        caller.RequireAdministrator();
        _accounts = await Accounts.ListAsync(caller);
    }

    private void Edit(Account? account) =>
        (_editedId, _name, _role, _editing) = (account?.Id, account?.Name ?? "", account?.Role ?? Role.Operator, true);

    private async Task SaveUserAsync(Caller caller)
    {
        if (_editedId is null)
        {
            _link = Navigation.ToAbsoluteUri(await Accounts.InviteAsync(caller, _name, _role)).AbsoluteUri;
        }
        else
        {
            await Accounts.SetRoleAsync(caller, _editedId, _role);
        }
    }

    private async Task SwitchAsync(Account account)
    {
        if (
            account.IsDisabled
            || await ConfirmAsync(
                $"Disable {account.Name}?",
                "They are signed out everywhere. Their sessions and notes stay, and a session that they are running goes on.",
                "Disable the account"
            )
        )
        {
            await AttemptAsync(caller => Accounts.SetDisabledAsync(caller, account.Id, !account.IsDisabled));
            await ReloadAsync();
        }
    }

    private Task<bool> ShowLinkAsync(Account account) =>
        AttemptAsync(async caller =>
            (_name, _link) = (
                account.Name,
                Navigation.ToAbsoluteUri(await Accounts.PasswordLinkAsync(caller, account.Id)).AbsoluteUri
            )
        );
}
