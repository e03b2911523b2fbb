using NirsLab.Signal;

namespace NirsLab.Devices.Demodulation;

/// <summary>Holds the spectrum and the peak of one detector's waveform.</summary>
public sealed record DetectorDiagnostics(int Detector, Spectrum Spectrum, double Peak, bool Clips);
