namespace NirsLab.Devices.Demodulation;

/// <summary>Says how well one light path is demodulated.</summary>
/// <param name="SignalToNoiseDb">The path's level, divided by its noise from one frame to the next.</param>
/// <param name="CrosstalkDb">
/// On the optical bench, how much of another light's change shows in this path. On any other device, the level in the
/// slot that is never lit, divided by this path's level.
/// </param>
public sealed record PathDiagnostics(WavelengthKey Key, double Level, double SignalToNoiseDb, double CrosstalkDb);
