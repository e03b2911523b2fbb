namespace NirsLab.Signal;

/// <param name="Density">One-sided, in the signal's unit squared per hertz.</param>
public sealed record Spectrum(double[] FrequenciesHz, double[] Density);
