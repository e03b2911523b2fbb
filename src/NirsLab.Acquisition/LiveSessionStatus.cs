using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>Describes a live session's present state, for display.</summary>
/// <param name="Outcome">How a recorded session ended. It is null until then.</param>
public sealed record LiveSessionStatus(
    LiveSessionPhase Phase,
    SessionState? Outcome,
    double Seconds,
    Person Controller,
    IReadOnlyList<StreamStatus> Streams,
    IReadOnlyList<string> Alarms,
    TrialProgress? Progress
);
