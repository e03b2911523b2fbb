namespace NirsLab.Devices.Demodulation;

/// <summary>Says how well one demodulation scheme does on the optical bench.</summary>
/// <param name="SignalToErrorDb">
/// For each attenuation, the median channel's true level over its RMS error. It is empty if the scheme does not fit.
/// </param>
/// <param name="ErrorMessage">Why the scheme does not fit, or null if it does.</param>
public sealed record SchemeResult(Scheme Scheme, IReadOnlyList<double> SignalToErrorDb, string? ErrorMessage);
