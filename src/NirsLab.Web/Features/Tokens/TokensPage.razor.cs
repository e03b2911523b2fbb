using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Tokens;

namespace NirsLab.Web.Features.Tokens;

/// <summary>The page on which a user makes and revokes the tokens with which their scripts call the API.</summary>
public sealed partial class TokensPage
{
    private List<PersonalToken>? _tokens;
    private string _name = "";
    private string? _secret;
    private bool _isNaming;

    [Inject]
    private TokenService Tokens { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private List<PersonalToken>? Shown => _tokens?.FindAll(token => MatchesSearch(token.Name));

    private Uri SessionsUri => Navigation.ToAbsoluteUri("/api/v1/sessions");

    private protected override async Task LoadAsync(Caller caller) => _tokens = await Tokens.ListAsync(caller);

    private void AskForName()
    {
        _name = "";
        _isNaming = true;
    }

    private async Task CreateAsync(Caller caller) => _secret = await Tokens.CreateAsync(caller, _name);

    private void HideSecret() => _secret = null;

    private async Task RevokeAsync(PersonalToken token)
    {
        const string Consequence = "Scripts that use it stop working at once.";
        if (await ConfirmAsync($"Revoke {token.Name}?", Consequence, "Revoke the token"))
        {
            await AttemptAsync(caller => Tokens.RevokeAsync(caller, token.Id));
            await ReloadAsync();
        }
    }
}
