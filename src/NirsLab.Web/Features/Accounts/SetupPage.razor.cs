using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Accounts;

namespace NirsLab.Web.Features.Accounts;

/// <summary>The page on which a new lab gets its first administrator, by the link that the server printed.</summary>
public sealed partial class SetupPage
{
    private bool _isKeyAccepted;

    [SupplyParameterFromQuery]
    private string? Key { get; set; }

    [Inject]
    private FirstAdministrator FirstAdministrator { get; set; } = null!;

    protected override void OnInitialized() => _isKeyAccepted = FirstAdministrator.Accepts(Key);

    private async Task SubmitAsync()
    {
        var administrator = await FirstAdministrator.CreateAsync(Key, Form.Name, Form.NewPassword());
        await EnterAsync(administrator);
    }
}
