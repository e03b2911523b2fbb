using System.Text.Json.Serialization;

namespace NirsLab.Storage.Sessions;

/// <summary>Something that happened, on the session clock.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(CueEvent), "cue")]
[JsonDerivedType(typeof(MarkerEvent), "marker")]
[JsonDerivedType(typeof(NoteEvent), "note")]
[JsonDerivedType(typeof(ControlEvent), "control")]
[JsonDerivedType(typeof(AlarmEvent), "alarm")]
public abstract record SessionEvent(double OnsetSeconds)
{
    /// <summary>Storing an event again under its id replaces it.</summary>
    public Guid Id { get; init; } = Guid.NewGuid();

    /// <summary>The event as analyses and exports see it; null for those that are only a record.</summary>
    public virtual Marker? AsMarker() => null;
}

/// <param name="OnsetSeconds">As the screen measured it, or as planned when no screen reported it.</param>
public sealed record CueEvent(double OnsetSeconds, double DurationSeconds, string Condition, int Trial, double PlannedOnsetSeconds)
    : SessionEvent(OnsetSeconds)
{
    public bool Measured { get; init; }

    public bool CutShort { get; init; }

    public override Marker? AsMarker() => new(OnsetSeconds, DurationSeconds, Condition);
}

/// <param name="Author">Null for a device's marker.</param>
public sealed record MarkerEvent(double OnsetSeconds, double DurationSeconds, string Label, double Value = 1, string? Author = null)
    : SessionEvent(OnsetSeconds)
{
    public override Marker AsMarker() => new(OnsetSeconds, DurationSeconds, Label, Value);
}

public sealed record NoteEvent(double OnsetSeconds, string Text, string Author) : SessionEvent(OnsetSeconds);

public sealed record ControlEvent(double OnsetSeconds, ControlAction Action, string Author) : SessionEvent(OnsetSeconds);

public sealed record AlarmEvent(double OnsetSeconds, string Message) : SessionEvent(OnsetSeconds)
{
    public double? ClearedSeconds { get; init; }
}

public enum ControlAction
{
    Paused,
    Resumed,
    TookOver,
    Stopped,
    Aborted,
}
