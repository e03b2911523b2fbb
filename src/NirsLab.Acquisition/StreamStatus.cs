namespace NirsLab.Acquisition;

/// <summary>Describes how a stream's samples are arriving.</summary>
/// <param name="MeasuredRateHz">Samples received per session second lately; null until enough time has passed.</param>
/// <param name="AgeSeconds">Real seconds since the last sample; null before the first.</param>
public sealed record StreamStatus(
    string Name,
    int ChannelCount,
    double NominalRateHz,
    double? MeasuredRateHz,
    double? AgeSeconds
);
