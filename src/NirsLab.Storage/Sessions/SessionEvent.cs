using System.Text.Json.Serialization;
using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;
using NirsLab.Signal;

namespace NirsLab.Storage.Sessions;

/// <summary>Something that happened, on the session clock.</summary>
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
    /// <summary>Storing an event again under its id replaces it.</summary>
    public Guid Id { get; init; } = Guid.NewGuid();

    /// <summary>The reviewer who has changed it since it was stored.</summary>
    [JsonIgnore]
    public string? CorrectedBy { get; init; }

    /// <summary>The event as analyses and exports see it; null for those that are only a record.</summary>
    public virtual Marker? AsMarker() => null;
}

/// <param name="OnsetSeconds">As the screen measured it, or as planned when no screen reported it.</param>
internal sealed record CueEvent(
    double OnsetSeconds,
    double DurationSeconds,
    string Condition,
    int Trial,
    double PlannedOnsetSeconds
) : SessionEvent(OnsetSeconds)
{
    public bool Measured { get; init; }

    /// <summary>A screen was in use, but did not confirm that this cue was in view from start to end.</summary>
    public bool NotShown { get; init; }

    public bool CutShort { get; init; }

    public bool IsRepeat { get; init; }

    /// <summary>A cue that was not shown gets a label of its own, so that no analysis takes it for a trial.</summary>
    public override Marker AsMarker() =>
        new(OnsetSeconds, DurationSeconds, NotShown ? $"{Condition} (not shown)" : Condition);
}

/// <summary>One stimulus of a task, at its measured onset, with the answer to it.</summary>
/// <param name="Item">Its place in the task, from 1.</param>
/// <param name="Stimulus">Null when the task's own cue was answered.</param>
internal sealed record ResponseEvent(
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

/// <param name="Value">From 1 to <paramref name="Levels"/>.</param>
internal sealed record RatingEvent(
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

/// <param name="Author">Null for a device's marker.</param>
internal sealed record MarkerEvent(
    double OnsetSeconds,
    double DurationSeconds,
    string Label,
    double Value = 1,
    string? Author = null
) : SessionEvent(OnsetSeconds)
{
    /// <summary>Laid over the session afterwards, from a table.</summary>
    [JsonIgnore]
    public bool IsImported { get; init; }

    /// <summary>Added during the session, by hand or by a script.</summary>
    [JsonIgnore]
    public bool IsOperators => Author is not null && !IsImported;

    public override Marker AsMarker() => new(OnsetSeconds, DurationSeconds, Label, Value);
}

/// <summary>From the sample at this time on, live processing got NaN in place of a pair or electrode, or got it back.</summary>
/// <param name="Author">Set when an operator changed the override.</param>
/// <param name="Override">The operator's standing choice: always masked, or never.</param>
internal sealed record MaskEvent(
    double OnsetSeconds,
    string Site,
    bool IsMasked,
    Fault Fault,
    string? Author = null,
    bool? Override = null
) : SessionEvent(OnsetSeconds);

/// <summary>A device's samples for this stretch never came.</summary>
internal sealed record GapEvent(double OnsetSeconds, double DurationSeconds, string Device)
    : SessionEvent(OnsetSeconds);

internal sealed record NoteEvent(double OnsetSeconds, string Text, string Author) : SessionEvent(OnsetSeconds);

internal sealed record ControlEvent(double OnsetSeconds, ControlAction Action, string Author, int? Trial = null)
    : SessionEvent(OnsetSeconds);

internal sealed record AlarmEvent(double OnsetSeconds, string Message) : SessionEvent(OnsetSeconds)
{
    public double? ClearedSeconds { get; init; }
}

internal enum ControlAction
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
