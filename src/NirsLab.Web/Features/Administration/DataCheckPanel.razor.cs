using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Administration;

namespace NirsLab.Web.Features.Administration;

/// <summary>Lets an administrator check all of the lab's data for damage.</summary>
public sealed partial class DataCheckPanel
{
    private DataCheck? _check;
    private bool _isChecking;
    private double _share;

    [Inject]
    private DataCheckService Checks { get; set; } = null!;

    private async Task CheckAsync()
    {
        if (_isChecking)
        {
            return;
        }

        _isChecking = true;
        _check = null;
        _share = 0;
        await AttemptAsync(RunCheckAsync);
        _isChecking = false;
    }

    private async Task RunCheckAsync(Caller caller)
    {
        _check = await Checks.CheckAsync(caller, ShowProgress, Closing);
    }

    private void ShowProgress(double share)
    {
        _share = share;
        StateHasChanged();
    }
}
