namespace NirsLab.Signal;

/// <summary>The likely cause of a poor signal.</summary>
public enum Fault
{
    None,
    NoPulse,
    Saturated,
    Dark,
    Noisy,
    Missing,
    Flat,
    Railed,
    Mains,
    WeakWavelength,
    Moving,
}
