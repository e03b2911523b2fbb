namespace NirsLab.Devices.Simulator;

/// <summary>Says what the simulated subject sends, and what goes wrong with it.</summary>
public sealed record SimulatorSettings(double RateHz = 10) : DeviceSettings
{
    /// <summary>Adds the stream <c>EEG</c>, on the montage's electrodes or else on a dozen 10-5 positions.</summary>
    public bool Eeg { get; init; }

    /// <summary>Adds the auxiliary stream <c>Motion</c>.</summary>
    public bool Accelerometer { get; init; }

    /// <summary>Makes the subject move, which disturbs the light.</summary>
    public bool Motion { get; init; }

    public IReadOnlyList<SimulatedFault> Faults { get; init; } = [];

    /// <summary>Lets one effect of movement be measured without the others.</summary>
    internal MotionEffects MotionEffects { get; init; } = MotionEffects.All;

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.Run(Open, CancellationToken.None);

    // The generated Equals would compare the fault lists by reference, so settings would differ from their stored copy.
    public bool Equals(SimulatorSettings? other) =>
        other is not null && Scalars().Equals(other.Scalars()) && Faults.SequenceEqual(other.Faults);

    public override int GetHashCode() => Scalars().GetHashCode();

    private IDevice Open()
    {
        if (RateHz is not (>= 2 and <= 100))
        {
            throw new InputException($"The simulated subject cannot be sampled at {RateHz} Hz. Choose 2 to 100 Hz.");
        }

        return new SimulatorDevice(this);
    }

    private (double, Montage?, bool, bool, bool, MotionEffects) Scalars() =>
        (RateHz, Montage, Eeg, Accelerometer, Motion, MotionEffects);
}
