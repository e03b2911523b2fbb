namespace NirsLab.Devices.Simulator;

internal readonly record struct HemoglobinChange(double HboMicromolar, double HbrMicromolar)
{
    public static HemoglobinChange operator +(HemoglobinChange left, HemoglobinChange right) =>
        new(left.HboMicromolar + right.HboMicromolar, left.HbrMicromolar + right.HbrMicromolar);

    public static HemoglobinChange operator *(double gain, HemoglobinChange change) =>
        new(gain * change.HboMicromolar, gain * change.HbrMicromolar);
}
