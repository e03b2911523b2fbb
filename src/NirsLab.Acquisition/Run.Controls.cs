using NirsLab.Acquisition.Cues;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

public sealed partial class Run
{
    internal const int LabelLimit = 100;
    internal const int NoteLimit = 2000;

    // Held while a control acts and while the run begins to end, so that what a control accepts is always stored.
    private readonly Lock _controls = new();

    public Person Controller { get; private set; }

    internal void TakeOver(Person person)
    {
        lock (_controls)
        {
            Controller = _ending.Task.IsCompleted ? Controller : person;
            Control(person, ControlAction.TookOver, () => { });
        }
    }

    /// <summary>Holds the protocol; recording goes on.</summary>
    internal void Pause(Person person) => Steer(person, ControlAction.Paused);

    internal void Resume(Person person) => Steer(person, ControlAction.Resumed);

    internal void SkipTrial(Person person) => Steer(person, ControlAction.Skipped);

    internal void RepeatTrial(Person person) => Steer(person, ControlAction.Repeated);

    /// <summary>Ends a self-paced page for the subject.</summary>
    internal void Continue(Person person) => Steer(person, ControlAction.Continued);

    internal void AddMarker(Person person, string label) =>
        Annotate(person, seconds => new MarkerEvent(seconds, 0, OwnLabel(label), Author: person.Name));

    /// <summary>A script's marker, which needs no controls. Returns it with its onset counted from the first sample, as exports count.</summary>
    /// <param name="ago">How long it has waited for this call.</param>
    internal Marker PostMarker(Person person, string label, double durationSeconds, TimeSpan ago)
    {
        lock (_controls)
        {
            RequireRunning();
            var first = _intake.FirstSeconds ?? throw new InputException("The session has no samples yet.");
            if (durationSeconds is not (>= 0 and < 1e6))
            {
                throw new InputException(
                    $"A marker's duration is 0 or more seconds, and under a million, not {durationSeconds}."
                );
            }

            var marker = new MarkerEvent(
                Math.Max(first, Seconds - (ago.TotalSeconds * Plan.Speed)),
                durationSeconds,
                OwnLabel(label),
                Author: person.Name
            );
            _journal.Write(marker);
            return marker.AsMarker()! with { OnsetSeconds = marker.OnsetSeconds - first };
        }
    }

    internal void AddNote(Person person, string text) =>
        Annotate(person, seconds => new NoteEvent(seconds, TypedText.Required(text, "note", NoteLimit), person.Name));

    internal Task StopAsync(Person person)
    {
        Control(person, ControlAction.Stopped, () => End(SessionState.Completed));
        return Completion;
    }

    /// <summary>Ends the session and labels it as not fit for analysis. Its data are kept.</summary>
    internal Task AbortAsync(Person person)
    {
        Control(person, ControlAction.Aborted, () => End(SessionState.Aborted));
        return Completion;
    }

    internal Task InterruptAsync(string reason)
    {
        lock (_controls)
        {
            if (End(SessionState.Interrupted))
            {
                _alarms.Set(reason, reason);
            }
        }

        _hurry.TrySetResult();
        return Completion;
    }

    private bool End(SessionState state)
    {
        lock (_controls)
        {
            return _ending.TrySetResult(state);
        }
    }

    private string OwnLabel(string typed)
    {
        var label = TypedText.Required(typed, "marker's label", LabelLimit);
        if (
            (
                Plan.Protocol?.Conditions.Select(condition => condition.Name)
                ?? _devices.KnownMarkers?.Select(marker => marker.Label)
                ?? []
            ).Contains(label, StringComparer.OrdinalIgnoreCase)
        )
        {
            throw new InputException(
                $"'{label}' is the label of this session's trials, and the marker would be taken for one. Choose another."
            );
        }

        return label;
    }

    private Conductor OwnProtocol()
    {
        if (_conductor is not { IsReplay: false })
        {
            throw new InputException("No protocol is running.");
        }

        return _conductor;
    }

    private void Steer(Person person, ControlAction action) =>
        Write(person, seconds => new ControlEvent(seconds, action, person.Name, OwnProtocol().Apply(action)));

    private void Control(Person person, ControlAction action, Action act) => Write(person, seconds =>
        {
            act();
            return new ControlEvent(seconds, action, person.Name);
        });

    private void Annotate(Person person, Func<double, SessionEvent> make) =>
        Write(
            person,
            IsPreview ? throw new InputException("A preview stores nothing. Start the session first.") : make
        );

    private void Write(Person person, Func<double, SessionEvent> make)
    {
        lock (_controls)
        {
            RequireControls(person);
            _journal.Write(make(Seconds));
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
