namespace NirsLab.Acquisition;

/// <summary>Describes how far a session has come in its protocol.</summary>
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
