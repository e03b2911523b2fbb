using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Lab.Live;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Live;

public sealed partial class RunControls : IAsyncDisposable
{
    private string _label = "";
    private string _note = "";

    [Parameter, EditorRequired]
    public LiveSession Run { get; set; } = null!;

    [Parameter, EditorRequired]
    public LiveSessionStatus Status { get; set; } = null!;

    [Parameter]
    public bool InControl { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    /// <summary>A note that was still being typed when the session ended goes into its remarks.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Run is { HasEnded: true, SessionId: { } id } && !string.IsNullOrWhiteSpace(_note))
        {
            await AttemptAsync(async caller =>
                await Sessions.EditAsync(
                    caller,
                    id,
                    null,
                    $"{(await Sessions.GetAsync(caller, id)).Remarks}\nUnfinished note: {_note}"
                )
            );
        }

        Dispose();
    }

    private Task<bool> ActAsync(Action<Person> act) => AttemptAsync(caller => Live.ControlAsync(caller, Run, person =>
            {
                act(person);
                return Task.CompletedTask;
            }));

    // The label stays, since the same marker is often set again.
    private Task<bool> AddMarkerAsync() =>
        ActAsync(person => Run.AddMarker(person, string.IsNullOrWhiteSpace(_label) ? "marker" : _label));

    private async Task AddNoteAsync() => _note = await ActAsync(person => Run.AddNote(person, _note)) ? "" : _note;

    private async Task TakeOverAsync()
    {
        if (
            await ConfirmAsync(
                "Take over the controls?",
                $"{Status.Controller.Name} loses them, and sees that you have them.",
                "Take over"
            )
        )
        {
            await ActAsync(Run.TakeOver);
        }
    }

    private async Task SkipAsync()
    {
        if (
            await ConfirmAsync(
                "Skip a trial?",
                "The task in progress ends now. During a rest, the next trial is left out.",
                "Skip"
            )
        )
        {
            await ActAsync(Run.SkipTrial);
        }
    }

    private async Task StopAsync()
    {
        if (
            await ConfirmAsync("Stop the session?", "It is kept as completed, and cannot be continued.", "Stop session")
        )
        {
            await AttemptAsync(caller => Live.EndAsync(caller, Run, aborts: false));
        }
    }

    private async Task AbortAsync()
    {
        if (
            await ConfirmAsync(
                "Abort the session?",
                "It is labelled as aborted, and cannot be continued. What was recorded is kept.",
                "Abort session"
            )
        )
        {
            await AttemptAsync(caller => Live.EndAsync(caller, Run, aborts: true));
        }
    }
}
