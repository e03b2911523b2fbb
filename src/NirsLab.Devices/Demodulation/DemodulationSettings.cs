namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Says how a home-built instrument's lights are told apart. The instrument's channels are the montage's detectors, in
/// order.
/// </summary>
public sealed record DemodulationSettings(
    Scheme Scheme = Scheme.Frequency,
    double FirstWavelengthNm = 760,
    double SecondWavelengthNm = 850
);
