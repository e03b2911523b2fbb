using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Administration;

namespace NirsLab.Web.Features.Administration;

/// <summary>The page on which an administrator sets up backups, and chooses which computers LSL may reach.</summary>
public sealed partial class LabSettingsPage
{
    private LabSettings? _settings;
    private bool _isSaved;

    [Inject]
    private LabSettingsService Settings { get; set; } = null!;

    private protected override async Task LoadAsync(Caller caller)
    {
        caller.RequireAdministrator();
        _settings = await Settings.GetAsync();
    }

    private async Task SaveAsync(Caller caller)
    {
        _isSaved = false;
        await Settings.SaveAsync(caller, _settings!);
        _isSaved = true;
    }
}
