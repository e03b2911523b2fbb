using NirsLab.Analysis.Events;
using NirsLab.Protocols.Design;
using NirsLab.Signal;

namespace NirsLab.Analysis.Sessions;

/// <summary>A recording together with all that is known about it, as an analysis starts from it.</summary>
/// <param name="Recording">
/// The signals, with NaN in whatever is marked bad, and with only the trials as markers.
/// </param>
public sealed record SessionData(Recording Recording)
{
    /// <summary>The session's events. A plain file has none, apart from its markers.</summary>
    public IReadOnlyList<SessionEvent> Events { get; init; } = [];

    /// <summary>The quality that was stored with the session. A plain file has none.</summary>
    public IReadOnlyList<QualityReport> StoredQuality { get; init; } = [];

    public BadMarks Marks { get; init; } = BadMarks.None;

    /// <summary>The subject's age, or null if it is not known.</summary>
    public double? AgeYears { get; init; }

    /// <summary>Applies a stored session's marks to its raw recording, and selects its trials.</summary>
    public static SessionData Of(Recording raw, IReadOnlyList<SessionEvent> events, Protocol? protocol, BadMarks marks)
    {
        var trials = TrialSelection.Select(events, protocol, marks);
        var recording = marks.Blank(raw) with { Markers = trials };
        return new SessionData(recording) { Events = events, Marks = marks };
    }
}
