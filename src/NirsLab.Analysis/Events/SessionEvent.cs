using System.Text.Json.Serialization;
using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;
using NirsLab.Signal;

namespace NirsLab.Analysis.Events;

/// <summary>Something that happened during a session, timed on the session's clock.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(CueEvent), "cue")]
[JsonDerivedType(typeof(ResponseEvent), "response")]
[JsonDerivedType(typeof(RatingEvent), "rating")]
[JsonDerivedType(typeof(MarkerEvent), "marker")]
[JsonDerivedType(typeof(MaskEvent), "mask")]
[JsonDerivedType(typeof(GapEvent), "gap")]
[JsonDerivedType(typeof(NoteEvent), "note")]
[JsonDerivedType(typeof(ControlEvent), "control")]
[JsonDerivedType(typeof(AlarmEvent), "alarm")]
public abstract record SessionEvent(double OnsetSeconds)
{
    /// <summary>Identifies the event. Storing an event again under the same id replaces it.</summary>
    public Guid Id { get; init; } = Guid.NewGuid();

    /// <summary>The reviewer who has changed the event since it was stored, if anyone has.</summary>
    [JsonIgnore]
    public string? CorrectedBy { get; init; }

    /// <summary>Returns the event as analyses and exports see it, or null for an event that is only a record.</summary>
    public virtual Marker? AsMarker() => null;
}

/// <summary>A protocol cued the subject to perform one trial.</summary>
/// <param name="OnsetSeconds">The onset that the screen measured, or the planned one if no screen reported it.</param>
public sealed record CueEvent(
    double OnsetSeconds,
    double DurationSeconds,
    string Condition,
    int Trial,
    double PlannedOnsetSeconds
) : SessionEvent(OnsetSeconds)
{
    /// <summary>Whether the onset was measured by a screen.</summary>
    public bool Measured { get; init; }

    /// <summary>Whether a screen was in use, but did not confirm that this cue was in view from start to end.</summary>
    public bool NotShown { get; init; }

    /// <summary>
    /// Whether the main stream lacks most of this cue's time. This is worked out when a session is read.
    /// </summary>
    [JsonIgnore]
    public bool HasNoSignal { get; init; }

    public bool CutShort { get; init; }

    public bool IsRepeat { get; init; }

    public override Marker AsMarker()
    {
        // A cue that was not shown or not recorded gets a label of its own, so that no other program takes it for a
        // trial.
        var label = this switch
        {
            { NotShown: true } => $"{Condition} (not shown)",
            { HasNoSignal: true } => $"{Condition} (no signal)",
            _ => Condition,
        };
        return new Marker(OnsetSeconds, DurationSeconds, label);
    }
}

/// <summary>One stimulus of a task was shown, and the subject answered it or did not.</summary>
/// <param name="Item">The stimulus's place in the task, counted from 1.</param>
/// <param name="Stimulus">What was shown, or null when the task's own cue was answered.</param>
public sealed record ResponseEvent(
    double OnsetSeconds,
    double PlannedOnsetSeconds,
    string Condition,
    int Trial,
    int Item,
    Cue? Stimulus,
    Response Response
) : SessionEvent(OnsetSeconds)
{
    public bool Simulated { get; init; }
}

/// <summary>The subject answered a question on a scale.</summary>
/// <param name="Value">The answer, from 1 to <paramref name="Levels"/>.</param>
public sealed record RatingEvent(
    double OnsetSeconds,
    string Question,
    int Block,
    int Value,
    int Levels,
    double ReactionSeconds
) : SessionEvent(OnsetSeconds)
{
    public bool Simulated { get; init; }
}

/// <summary>A device, an operator, a script or an imported table marked a time.</summary>
/// <param name="Author">The user who added the marker, or null for a device's marker.</param>
public sealed record MarkerEvent(
    double OnsetSeconds,
    double DurationSeconds,
    string Label,
    double Value = 1,
    string? Author = null
) : SessionEvent(OnsetSeconds)
{
    /// <summary>Whether the marker was imported from a table after the session.</summary>
    [JsonIgnore]
    public bool IsImported { get; init; }

    /// <summary>Whether the marker was added during the session, by hand or by a script.</summary>
    [JsonIgnore]
    public bool IsOperators => Author is not null && !IsImported;

    public override Marker AsMarker() => new(OnsetSeconds, DurationSeconds, Label, Value);
}

/// <summary>
/// From the sample at this time on, live processing got NaN in place of a pair or electrode, or got its signal back.
/// </summary>
/// <param name="Author">The operator who changed the override, or null if the signal's quality decided.</param>
/// <param name="Override">The operator's standing choice: true to mask the site always, and false never to.</param>
public sealed record MaskEvent(
    double OnsetSeconds,
    string Site,
    bool IsMasked,
    Fault Fault,
    string? Author = null,
    bool? Override = null
) : SessionEvent(OnsetSeconds);

/// <summary>A device's samples for this stretch never came.</summary>
public sealed record GapEvent(double OnsetSeconds, double DurationSeconds, string Device) : SessionEvent(OnsetSeconds);

/// <summary>An operator typed a note.</summary>
public sealed record NoteEvent(double OnsetSeconds, string Text, string Author) : SessionEvent(OnsetSeconds);

/// <summary>An operator used one of the session's controls.</summary>
public sealed record ControlEvent(double OnsetSeconds, ControlAction Action, string Author, int? Trial = null)
    : SessionEvent(OnsetSeconds);

/// <summary>Something went wrong, and the operator was told.</summary>
public sealed record AlarmEvent(double OnsetSeconds, string Message) : SessionEvent(OnsetSeconds)
{
    /// <summary>When the cause went away, or null if it never did.</summary>
    public double? ClearedSeconds { get; init; }
}

/// <summary>What an operator can do with a session's controls.</summary>
public enum ControlAction
{
    Paused,
    Resumed,
    Skipped,
    Repeated,
    Continued,
    TookOver,
    Stopped,
    Aborted,
}
