namespace NirsLab.Analysis.Decoding;

/// <summary>A band of EEG frequencies.</summary>
public sealed record Band(double LowHz, double HighHz);
