namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Holds a stretch of raw detector signals. The values are interleaved: every channel of the first sample, then of the
/// second, and so on.
/// </summary>
public sealed record Waveforms(double RateHz, int ChannelCount, double[] Values);
