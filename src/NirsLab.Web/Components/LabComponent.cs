using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using MudBlazor;
using NirsLab.Lab.Logging;

namespace NirsLab.Web.Components;

/// <summary>
/// A component that acts for the signed-in user, and stops what it has started when it leaves the page.
/// </summary>
public abstract class LabComponent : ComponentBase, IDisposable
{
    private const int ErrorVisibleMs = 10_000;

    private readonly CancellationTokenSource _closing = new();

    protected LabComponent()
    {
        Closing = _closing.Token;
    }

    /// <summary>Is cancelled when the component leaves the page.</summary>
    private protected CancellationToken Closing { get; }

    [Inject]
    private AuthenticationStateProvider Authentication { get; set; } = null!;

    [Inject]
    private LabAccess Access { get; set; } = null!;

    [Inject]
    private FaultLog Faults { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    [Inject]
    private IDialogService DialogService { get; set; } = null!;

    [Inject]
    private IHostApplicationLifetime Lifetime { get; set; } = null!;

    public void Dispose()
    {
        _closing.Cancel();
        GC.SuppressFinalize(this);
    }

    /// <summary>Returns the signed-in user, with the role that they have now.</summary>
    private protected async Task<Caller> CallerAsync()
    {
        var state = await Authentication.GetAuthenticationStateAsync();
        return await Access.CallerAsync(state.User);
    }

    /// <summary>Returns what to tell the user about a failure, and logs it unless it is their own mistake.</summary>
    private protected string Explain(Exception error) => Faults.Report(GetType().Name, error);

    /// <summary>
    /// Does something for the user, and tells them why if it fails. Returns whether it was done. To store what the user
    /// has typed, use a <c>SaveForm</c> instead.
    /// </summary>
    private protected async Task<bool> AttemptAsync(Func<Caller, Task> action)
    {
        try
        {
            await action(await CallerAsync());
            return true;
        }
        catch (Exception error) when (ScriptObject.IsTabGone(error))
        {
            // The user cancelled, or left the page.
            return false;
        }
        catch (Exception error)
        {
            Snackbar.Add(Explain(error), Severity.Error, options => options.VisibleStateDuration = ErrorVisibleMs);
            return false;
        }
    }

    /// <summary>Asks the user whether to go on, and returns their answer.</summary>
    /// <param name="action">The words on the button that goes on.</param>
    private protected async Task<bool> ConfirmAsync(string title, string consequence, string action)
    {
        var answer = await DialogService.ShowMessageBoxAsync(
            title,
            consequence,
            yesText: action,
            cancelText: "Cancel",
            options: Dialogs.Small
        );
        return answer == true;
    }

    /// <summary>Runs a refresh at an interval, and renders the component whenever the refresh returns true.</summary>
    private protected void Repeat(TimeSpan interval, Func<Task<bool>> refresh) =>
        RunInBackground(async () =>
        {
            using var timer = new PeriodicTimer(interval);
            while (await timer.WaitForNextTickAsync(Closing) && !Lifetime.ApplicationStopping.IsCancellationRequested)
            {
                if (await refresh())
                {
                    StateHasChanged();
                }
            }
        });

    /// <summary>Starts work that nobody waits for, in turn with the page's other events.</summary>
    private protected void RunInBackground(Func<Task> work) =>
        InvokeAsync(async () =>
        {
            try
            {
                await work();
            }
            catch (OperationCanceledException)
            {
                // The component is gone.
            }
            catch (Exception error)
            {
                // The error is shown, so that the page does not look alive after its work has stopped.
                await DispatchExceptionAsync(error);
            }
        });
}
