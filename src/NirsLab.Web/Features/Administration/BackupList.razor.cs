using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Administration;
using NirsLab.Storage.Backups;

namespace NirsLab.Web.Features.Administration;

/// <summary>Lists the lab's latest backups, with a button that makes one now.</summary>
public sealed partial class BackupList
{
    private const int MaxListed = 5;
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(3);

    private List<Backup> _backups = [];
    private string? _listError;

    /// <summary>Stores the form around the list, so that the backup goes where the form says.</summary>
    [Parameter, EditorRequired]
    public Func<Caller, Task> SaveSettings { get; set; } = null!;

    [Inject]
    private BackupService Backups { get; set; } = null!;

    private IEnumerable<string> Problems => Backups.Problems.Append(_listError).OfType<string>().Distinct();

    private string? SameDiskWarning => _backups is [var newest, ..] ? Backups.SameDiskWarning(newest.Folder) : null;

    private string Status
    {
        get
        {
            if (Backups.IsBusy)
            {
                return "A backup is under way. You can leave this page.";
            }

            return _backups.Count == 0
                ? "There is no backup of this lab yet."
                : $"This folder holds {Wording.Count(_backups.Count, "backup")} of this lab.";
        }
    }

    protected override void OnInitialized() => Repeat(RefreshInterval, async () =>
        {
            await ListAsync();
            return true;
        });

    protected override Task OnParametersSetAsync() => ListAsync();

    private async Task ListAsync()
    {
        try
        {
            _backups = await Backups.ListAsync(await CallerAsync());
            _listError = null;
        }
        catch (Exception error) when (error is InputException or DiskException)
        {
            _backups = [];
            _listError = error.Message;
        }
    }

    private async Task SaveAndBackUpAsync(Caller caller)
    {
        await SaveSettings(caller);
        await Backups.BackUpAsync(caller);
        await ListAsync();
    }
}
