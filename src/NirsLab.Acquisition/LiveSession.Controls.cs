using NirsLab.Acquisition.Cues;
using NirsLab.Analysis.Events;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

// This part holds what the operator can do to a session.
public sealed partial class LiveSession
{
    public const int MaxLabelLength = 100;
    public const int MaxNoteLength = 2000;
    private const double MaxMarkerSeconds = 1e6;

    // This lock is held during each operator action and when the session begins to end. An action that is accepted is
    // therefore always stored.
    private readonly Lock _controls = new();

    /// <summary>This is the person who holds the controls.</summary>
    public Person Controller { get; private set; }

    public void TakeOver(Person person)
    {
        lock (_controls)
        {
            RequireRunning();
            Controller = person;
            WriteControl(person, ControlAction.TookOver);
        }
    }

    /// <summary>Holds the protocol, while the recording goes on.</summary>
    public void Pause(Person person) => ChangeSchedule(person, ControlAction.Paused);

    public void Resume(Person person) => ChangeSchedule(person, ControlAction.Resumed);

    /// <summary>Returns the trial whose task is in progress, or else the next one.</summary>
    public TrialAttempt TrialToSkip() => RequireProtocol().TrialToSkip();

    /// <param name="seen">The trial that the operator means. Nothing is skipped if it is over by now.</param>
    public void SkipTrial(Person person, TrialAttempt? seen = null) =>
        ChangeSchedule(person, ControlAction.Skipped, seen);

    public void RepeatTrial(Person person) => ChangeSchedule(person, ControlAction.Repeated);

    /// <summary>Ends a self-paced page for the subject.</summary>
    public void Continue(Person person) => ChangeSchedule(person, ControlAction.Continued);

    public void AddMarker(Person person, string label)
    {
        RequireRecording();
        lock (_controls)
        {
            RequireControls(person);
            _eventLog.Write(new MarkerEvent(Seconds, 0, CheckedLabel(label), Author: person.Name));
        }
    }

    /// <summary>
    /// Adds a marker from a script, which need not hold the controls. Returns the marker with its onset counted from
    /// the first sample, as in exports.
    /// </summary>
    /// <param name="ago">How long ago the script sent the marker.</param>
    public Marker PostMarker(Person person, string label, double durationSeconds, TimeSpan ago)
    {
        lock (_controls)
        {
            RequireRunning();
            var firstSeconds = _dispatcher.FirstSeconds ?? throw new InputException("The session has no samples yet.");
            if (durationSeconds is not (>= 0 and < MaxMarkerSeconds))
            {
                throw new InputException(
                    $"A marker's duration is 0 or more seconds, and under a million, not {durationSeconds}."
                );
            }

            var onsetSeconds = Math.Max(firstSeconds, Seconds - (ago.TotalSeconds * Plan.Speed));
            var marker = new MarkerEvent(onsetSeconds, durationSeconds, CheckedLabel(label), Author: person.Name);
            _eventLog.Write(marker);
            return marker.AsMarker()! with { OnsetSeconds = marker.OnsetSeconds - firstSeconds };
        }
    }

    public void AddNote(Person person, string text)
    {
        RequireRecording();
        lock (_controls)
        {
            RequireControls(person);
            _eventLog.Write(new NoteEvent(Seconds, TypedText.Required(text, "note", MaxNoteLength), person.Name));
        }
    }

    /// <summary>Ends the session as completed.</summary>
    public Task StopAsync(Person person)
    {
        EndByOperator(person, ControlAction.Stopped, SessionState.Completed);
        return Completion;
    }

    /// <summary>Ends the session and labels it as not fit for analysis. Its data are kept.</summary>
    public Task AbortAsync(Person person)
    {
        EndByOperator(person, ControlAction.Aborted, SessionState.Aborted);
        return Completion;
    }

    /// <summary>
    /// Ends the session on the server's initiative, without waiting for a lost screen or a full disk.
    /// </summary>
    internal Task InterruptAsync(string reason)
    {
        lock (_controls)
        {
            if (End(SessionState.Interrupted))
            {
                _alarms.Set(AlarmKind.Interrupted, reason, reason);
            }
        }

        _stopWaiting.TrySetResult();
        return Completion;
    }

    /// <summary>Begins to end the session. Returns false if it was ending already.</summary>
    private bool End(SessionState state)
    {
        lock (_controls)
        {
            return _ending.TrySetResult(state);
        }
    }

    private string CheckedLabel(string typed)
    {
        var label = TypedText.Required(typed, "marker's label", MaxLabelLength);
        if (Plan.TrialLabels(_devices).Contains(label, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"'{label}' is the label of this session's trials, and the marker would be taken for one. "
                    + "Choose another."
            );
        }

        return label;
    }

    private CueController RequireProtocol()
    {
        if (_cues is not { IsReplay: false })
        {
            throw new InputException("No protocol is running.");
        }

        return _cues;
    }

    private void ChangeSchedule(Person person, ControlAction action, TrialAttempt? seen = null)
    {
        lock (_controls)
        {
            RequireControls(person);
            var seconds = Seconds;
            var trial = RequireProtocol().Apply(action, seen);
            _eventLog.Write(new ControlEvent(seconds, action, person.Name, trial));
        }
    }

    private void EndByOperator(Person person, ControlAction action, SessionState state)
    {
        lock (_controls)
        {
            RequireControls(person);
            WriteControl(person, action);
            End(state);
        }
    }

    private void WriteControl(Person person, ControlAction action) =>
        _eventLog.Write(new ControlEvent(Seconds, action, person.Name));

    private void RequireRecording()
    {
        if (IsPreview)
        {
            throw new InputException("A preview stores nothing. Start the session first.");
        }
    }

    private void RequireRunning()
    {
        if (_ending.Task.IsCompleted)
        {
            throw new InputException(IsPreview ? "The preview has ended." : "The session has ended.");
        }
    }

    private void RequireControls(Person person)
    {
        RequireRunning();
        if (person.Id != Controller.Id)
        {
            throw new InputException($"{Controller.Name} holds this rig's controls. Take over first.");
        }
    }
}
