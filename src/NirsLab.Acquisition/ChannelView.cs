using NirsLab.Signal;

namespace NirsLab.Acquisition;

/// <summary>Holds one channel's latest raw window and its spectrum.</summary>
public sealed record ChannelView(string Part, string Unit, double RateHz, double[] Values, Spectrum Spectrum);
