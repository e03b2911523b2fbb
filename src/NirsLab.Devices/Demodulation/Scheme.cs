namespace NirsLab.Devices.Demodulation;

/// <summary>Says whether lights are told apart by their carriers, their time slots or their codes.</summary>
public enum Scheme
{
    Frequency,
    Time,
    Code,
}
