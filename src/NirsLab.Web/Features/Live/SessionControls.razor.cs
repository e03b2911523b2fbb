using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Lab.Live;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Lets the operator mark, annotate, steer and end a live session, or take it over from someone else.
/// </summary>
public sealed partial class SessionControls : IAsyncDisposable
{
    private const int MaxLabelLength = LiveSession.MaxLabelLength;
    private const int MaxNoteLength = LiveSession.MaxNoteLength;

    private string _label = "";
    private string _note = "";

    [Parameter, EditorRequired]
    public LiveSession Session { get; set; } = null!;

    [Parameter, EditorRequired]
    public LiveSessionStatus Status { get; set; } = null!;

    /// <summary>Whether the user holds the session's controls.</summary>
    [Parameter]
    public bool InControl { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    public async ValueTask DisposeAsync()
    {
        if (Session is { HasEnded: true, SessionId: { } sessionId } && !string.IsNullOrWhiteSpace(_note))
        {
            await AttemptAsync(caller => KeepUnfinishedNoteAsync(caller, sessionId));
        }

        Dispose();
    }

    /// <summary>
    /// Saves a note that was still being typed when the session ended, as part of the session's remarks.
    /// </summary>
    private async Task KeepUnfinishedNoteAsync(Caller caller, string sessionId)
    {
        var stored = await Sessions.GetAsync(caller, sessionId);
        await Sessions.EditAsync(caller, sessionId, null, $"{stored.Remarks}\nUnfinished note: {_note}");
    }

    private Task ControlAsync(Caller caller, Action<Person> control) => Live.ControlAsync(caller, Session, person =>
        {
            control(person);
            return Task.CompletedTask;
        });

    private Task<bool> AttemptControlAsync(Action<Person> control) =>
        AttemptAsync(caller => ControlAsync(caller, control));

    // The label stays in its field, since the same marker is often set again.
    private Task AddMarkerAsync(Caller caller)
    {
        var label = string.IsNullOrWhiteSpace(_label) ? "marker" : _label;
        return ControlAsync(caller, person => Session.AddMarker(person, label));
    }

    private async Task AddNoteAsync(Caller caller)
    {
        if (_note.Length > 0)
        {
            await ControlAsync(caller, person => Session.AddNote(person, _note));
            _note = "";
        }
    }

    private async Task TakeOverAsync()
    {
        var consequence = $"{Status.Controller.Name} loses them, and sees that you have them.";
        if (await ConfirmAsync("Take over the controls?", consequence, "Take over"))
        {
            await AttemptControlAsync(Session.TakeOver);
        }
    }

    private Task<bool> SkipAsync() =>
        AttemptAsync(async _ =>
        {
            // The protocol goes on while the question is open, so the answer is about the trial that it names.
            var seen = Session.TrialToSkip();
            const string Consequence = "If its task is in progress, that ends now. Otherwise the trial is left out.";
            if (await ConfirmAsync($"Skip trial {seen.Trial}?", Consequence, "Skip"))
            {
                await ControlAsync(await CallerAsync(), person => Session.SkipTrial(person, seen));
            }
        });

    private async Task StopAsync()
    {
        const string Consequence = "It is kept as completed, and cannot be continued.";
        if (await ConfirmAsync("Stop the session?", Consequence, "Stop session"))
        {
            await AttemptAsync(caller => Live.EndAsync(caller, Session, aborts: false));
        }
    }

    private async Task AbortAsync()
    {
        const string Consequence = "It is labelled as aborted, and cannot be continued. What was recorded is kept.";
        if (await ConfirmAsync("Abort the session?", Consequence, "Abort session"))
        {
            await AttemptAsync(caller => Live.EndAsync(caller, Session, aborts: true));
        }
    }
}
