namespace NirsLab.Devices.Simulator;

/// <summary>Holds a change in the concentrations of HbO and HbR.</summary>
internal readonly record struct HemoglobinChange(double HboMicromolar, double HbrMicromolar)
{
    public static HemoglobinChange operator +(HemoglobinChange left, HemoglobinChange right) =>
        new(left.HboMicromolar + right.HboMicromolar, left.HbrMicromolar + right.HbrMicromolar);

    public static HemoglobinChange operator *(double gain, HemoglobinChange change) =>
        new(gain * change.HboMicromolar, gain * change.HbrMicromolar);
}
