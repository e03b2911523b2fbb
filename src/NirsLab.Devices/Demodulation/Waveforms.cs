namespace NirsLab.Devices.Demodulation;

/// <summary>Holds a stretch of fast detector signals, all channels of one sample after another.</summary>
public sealed record Waveforms(double RateHz, int ChannelCount, double[] Values);
