namespace NirsLab.Devices.Demodulation;

/// <summary>Holds the settings of a device whose channels may be detectors' waveforms.</summary>
public abstract record WaveformSettings : DeviceSettings
{
    /// <summary>This is null when the device's channels need no demodulation.</summary>
    public DemodulationSettings? Demodulation { get; init; }

    /// <summary>The device's converter clips at this value, if that is known.</summary>
    public double? FullScale { get; init; }

    /// <summary>This is <see cref="FullScale"/>, or else the limit that the kind of device implies.</summary>
    internal virtual double? ClippingLevel => FullScale;

    /// <summary>Records the device's raw channels for a moment, for diagnostics.</summary>
    public abstract Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation);

    public virtual DemodulationPlan Plan(double rateHz)
    {
        var settings = Demodulation ?? throw new InputException("Choose a demodulation scheme first.");
        var montage = Montage
            ?? throw new InputException("Demodulation needs to know the optodes. Give the rig a montage.");
        return new DemodulationPlan(settings, montage, rateHz);
    }
}
