using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

public enum RunPhase
{
    Preview,

    /// <summary>Started, but no sample is on disk yet.</summary>
    Starting,

    Recording,

    /// <summary>Every device has gone silent.</summary>
    NoSamples,

    /// <summary>Samples arrive, but the disk is not taking them.</summary>
    NotStoring,

    Ending,
    Ended,
}

/// <summary>A run at one moment, for people.</summary>
/// <param name="Outcome">Set once a recorded run has ended.</param>
public sealed record RunStatus(
    RunPhase Phase,
    SessionState? Outcome,
    double Seconds,
    Person Controller,
    IReadOnlyList<StreamStatus> Streams,
    IReadOnlyList<string> Alarms,
    TrialProgress? Progress
);

/// <param name="MeasuredRateHz">Samples received per session second lately; null until enough time has passed.</param>
/// <param name="AgeSeconds">Real seconds since the last sample; null before the first.</param>
public sealed record StreamStatus(
    string Name,
    int ChannelCount,
    double NominalRateHz,
    double? MeasuredRateHz,
    double? AgeSeconds
);

/// <param name="Trial">The latest trial to have begun, or 0.</param>
/// <param name="Doing">The task's condition, or else the kind of period.</param>
/// <param name="PeriodSecondsLeft">Null while waiting for the subject to go on.</param>
public sealed record TrialProgress(
    int Trial,
    int TrialCount,
    string Doing,
    double? PeriodSecondsLeft,
    double SecondsLeft,
    double Fraction,
    bool CanChange,
    bool IsPaused
);
