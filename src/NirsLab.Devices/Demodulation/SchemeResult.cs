namespace NirsLab.Devices.Demodulation;

/// <summary>Says how well one demodulation scheme does on the optical bench.</summary>
/// <param name="SignalToErrorDb">
/// For each attenuation, the median channel's true level divided by its RMS error. It is empty if the scheme has no
/// room for all the lights.
/// </param>
/// <param name="ErrorMessage">Why the scheme cannot be used, or null if it can.</param>
public sealed record SchemeResult(Scheme Scheme, IReadOnlyList<double> SignalToErrorDb, string? ErrorMessage);
