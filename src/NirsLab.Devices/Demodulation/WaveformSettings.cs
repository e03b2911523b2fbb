namespace NirsLab.Devices.Demodulation;

public enum Scheme
{
    Frequency,
    Time,
    Code,
}

/// <summary>How a home-built instrument's lights take turns. Its channels are the montage's detectors, in order.</summary>
public sealed record DemodulationSettings(
    Scheme Scheme = Scheme.Frequency,
    double FirstWavelengthNm = 760,
    double SecondWavelengthNm = 850
);

/// <summary>A stretch of fast detector signals, all channels of one sample after another.</summary>
internal sealed record Waveforms(double RateHz, int ChannelCount, double[] Values);

/// <summary>A device whose channels may be detectors' waveforms.</summary>
public abstract record WaveformSettings : DeviceSettings
{
    /// <summary>Null when its channels are signals already.</summary>
    public DemodulationSettings? Demodulation { get; init; }

    /// <summary>The value at which its converter clips, if that is known.</summary>
    public double? FullScale { get; init; }

    /// <summary>Its raw channels, for diagnostics.</summary>
    internal abstract Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation);

    public virtual DemodulationPlan Plan(double rateHz) =>
        new(
            Demodulation ?? throw new InputException("Choose a demodulation scheme first."),
            Montage ?? throw new InputException("Demodulation needs to know the optodes. Give the rig a montage."),
            rateHz
        );
}
