namespace NirsLab.Core;

/// <summary>Says whether an optode emits light or detects it.</summary>
public enum OptodeKind
{
    Source,
    Detector,
}
