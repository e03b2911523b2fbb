using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Administration;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which an administrator invites users, gives them roles and disables them.</summary>
public sealed partial class UsersPage
{
    private List<Account>? _accounts;
    private bool _isEditing;
    private string? _editedId;
    private string _name = "";
    private Role _role;
    private Role? _seenRole;
    private Uri? _link;

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    [Inject]
    private LabSettingsService Settings { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private List<Account>? Shown => _accounts?.FindAll(account => MatchesSearch(account.Name, $"{account.Role}"));

    private protected override async Task LoadAsync(Caller caller)
    {
        caller.RequireAdministrator();
        _accounts = await Accounts.ListAsync(caller);
    }

    private static string StateOf(Account account)
    {
        if (account.IsDisabled)
        {
            return "Disabled";
        }

        return account.HasPassword ? "Active" : "No password yet";
    }

    private async Task EditAsync(Account listed)
    {
        // The list may be old, so it is read again.
        await ReloadAsync();
        Edit(_accounts?.Find(account => account.Id == listed.Id) ?? listed);
    }

    private void Edit(Account? account)
    {
        _seenRole = account?.Role;
        _editedId = account?.Id;
        _name = account?.Name ?? "";
        _role = account?.Role ?? Role.Operator;
        _isEditing = true;
    }

    private async Task SaveAsync(Caller caller)
    {
        if (_editedId is null)
        {
            await ShowLinkAsync(await Accounts.InviteAsync(caller, _name, _role));
        }
        else
        {
            await Accounts.SetRoleAsync(caller, _editedId, _role, _seenRole);
        }
    }

    private async Task ToggleAsync(Account account)
    {
        const string Consequence =
            "They are signed out everywhere. Their sessions and notes stay, "
            + "and a session that they are running goes on.";
        var disables = !account.IsDisabled;
        if (disables && !await ConfirmAsync($"Disable {account.Name}?", Consequence, "Disable the account"))
        {
            return;
        }

        await AttemptAsync(caller => Accounts.SetDisabledAsync(caller, account.Id, disables));
        await ReloadAsync();
    }

    private async Task ShowLinkAsync(Account account)
    {
        _name = account.Name;
        await AttemptAsync(async caller => await ShowLinkAsync(await Accounts.PasswordLinkAsync(caller, account.Id)));
    }

    private async Task ShowLinkAsync(string path) => _link = Navigation.SharedLink(await Settings.GetAsync(), path);

    private void HideLink() => _link = null;
}
