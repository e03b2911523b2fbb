namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>The rules by which a path in the phase plane, an EEG burst, or both count as a detection.</summary>
public enum PhaseForm
{
    RestCircle,
    DualCircle,
    EegTimed,
    EegAlone,
    EegOrCircle,
    EegAndCircle,
}
