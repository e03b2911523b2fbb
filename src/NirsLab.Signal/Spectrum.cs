namespace NirsLab.Signal;

/// <summary>A signal's power spectral density at each frequency.</summary>
/// <param name="Density">One-sided, in the signal's unit squared per hertz.</param>
public sealed record Spectrum(double[] FrequenciesHz, double[] Density);
