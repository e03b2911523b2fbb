namespace NirsLab.Devices.Simulator;

/// <summary>Selects which effects of movement are simulated.</summary>
[Flags]
internal enum MotionEffects
{
    Spikes = 1,
    Shifts = 2,
    Slow = 4,
    All = Spikes | Shifts | Slow,
}
