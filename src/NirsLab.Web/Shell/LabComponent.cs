using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using MudBlazor;

namespace NirsLab.Web.Shell;

/// <summary>A component that acts for the signed-in user, and stops what it started when it goes.</summary>
public abstract class LabComponent : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource _closing = new();

    protected LabComponent() => Closing = _closing.Token;

    private protected CancellationToken Closing { get; }

    [Inject]
    private AuthenticationStateProvider Authentication { get; set; } = null!;

    [Inject]
    private LabAccess Access { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    [Inject]
    private IDialogService DialogService { get; set; } = null!;

    [Inject]
    private IHostApplicationLifetime Lifetime { get; set; } = null!;

    public void Dispose()
    {
        _closing.Cancel();
        _closing.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected async Task<Caller> CallerAsync() =>
        await Access.CallerAsync((await Authentication.GetAuthenticationStateAsync()).User);

    /// <summary>Does something for the user, and tells them why if it is refused.</summary>
    private protected async Task<bool> AttemptAsync(Func<Caller, Task> action)
    {
        try
        {
            await action(await CallerAsync());
            return true;
        }
        catch (InputException error)
        {
            Snackbar.Add(error.Message, Severity.Error, options => options.VisibleStateDuration = 10_000);
            return false;
        }
        catch (OperationCanceledException)
        {
            // The user cancelled, or left the page.
            return false;
        }
    }

    private protected async Task<bool> ConfirmAsync(string title, string consequence, string action) =>
        await DialogService.ShowMessageBoxAsync(
            title,
            consequence,
            yesText: action,
            cancelText: "Cancel",
            options: Dialogs.Small
        ) == true;

    /// <summary>Runs a refresh at an interval, and renders whenever it returns true.</summary>
    private protected void Repeat(TimeSpan interval, Func<Task<bool>> refresh) =>
        _ = InvokeAsync(async () =>
        {
            using var timer = new PeriodicTimer(interval);
            try
            {
                while (
                    await timer.WaitForNextTickAsync(Closing) && !Lifetime.ApplicationStopping.IsCancellationRequested
                )
                {
                    if (await refresh())
                    {
                        StateHasChanged();
                    }
                }
            }
            catch (OperationCanceledException)
            {
                // The component is gone.
            }
            catch (Exception error)
            {
                // A page that no longer refreshes must not look as if it did.
                await DispatchExceptionAsync(error);
            }
        });
}
