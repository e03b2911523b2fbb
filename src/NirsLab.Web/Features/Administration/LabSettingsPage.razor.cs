using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Administration;

namespace NirsLab.Web.Features.Administration;

/// <summary>The page on which an administrator sets the server's address, its backups and the reach of LSL.</summary>
public sealed partial class LabSettingsPage
{
    private LabSettings? _settings;
    private LabSettings? _seen;

    [Inject]
    private LabSettingsService Settings { get; set; } = null!;

    private protected override async Task LoadAsync(Caller caller)
    {
        caller.RequireAdministrator();
        _seen = await Settings.GetAsync();
        _settings = StoredJson.Read<LabSettings>(StoredJson.Write(_seen));
    }

    private async Task SaveAsync(Caller caller) => _seen = await Settings.SaveAsync(caller, _settings!, _seen);
}
