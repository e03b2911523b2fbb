using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Jobs;

namespace NirsLab.Web.Components;

/// <summary>
/// Runs an analysis as a job, again whenever its key changes. It shows progress meanwhile, and then the result or the
/// reason why there is none.
/// </summary>
public sealed partial class Computed<T>
    where T : class
{
    private CancellationTokenSource? _job;
    private object? _key;
    private T? _result;
    private string? _errorMessage;
    private double? _shareDone;

    /// <summary>A value that changes whenever the result would.</summary>
    [Parameter, EditorRequired]
    public object Key { get; set; } = null!;

    /// <summary>What the job does, for the progress bar and the log. It must hold nothing that a user typed.</summary>
    [Parameter, EditorRequired]
    public string Doing { get; set; } = "";

    /// <summary>
    /// The analysis. Its first argument is a callback, to which it may report the share that is done.
    /// </summary>
    [Parameter, EditorRequired]
    public Func<Action<double>, CancellationToken, T> Work { get; set; } = null!;

    [Parameter, EditorRequired]
    public RenderFragment<T> ChildContent { get; set; } = null!;

    [Inject]
    private JobRunner Jobs { get; set; } = null!;

    private double PercentDone => 100 * (_shareDone ?? 0);

    protected override async Task OnParametersSetAsync()
    {
        if (!Key.Equals(_key))
        {
            await RunAsync();
        }
    }

    private void Cancel()
    {
        _job?.Cancel();
        _job = null;
    }

    private async Task RunAsync()
    {
        Cancel();
        using var job = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _job = job;
        _key = Key;
        _result = null;
        _errorMessage = null;
        _shareDone = null;

        var work = Work;
        var cancellation = job.Token;
        T? result = null;
        string? errorMessage = null;
        try
        {
            void ReportProgress(double share) => ShowProgress(job, share);
            result = await Jobs.RunAsync(Doing, () => work(ReportProgress, cancellation), cancellation);
        }
        catch (OperationCanceledException)
        {
            // The user cancelled the job, or a newer one has replaced it.
        }
        catch (Exception error)
        {
            errorMessage = Explain(error);
        }

        if (_job == job)
        {
            _job = null;
            _result = result;
            _errorMessage = errorMessage;
        }
    }

    private void ShowProgress(CancellationTokenSource job, double share) =>
        InvokeAsync(() =>
        {
            if (_job == job)
            {
                _shareDone = share;
                StateHasChanged();
            }
        });
}
