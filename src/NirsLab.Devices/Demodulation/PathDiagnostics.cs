namespace NirsLab.Devices.Demodulation;

/// <summary>Says how well one light path is demodulated.</summary>
/// <param name="SignalToNoiseDb">Its level over its spread from one frame to the next.</param>
/// <param name="CrosstalkDb">
/// On the bench, how much of another light's change shows in it. Elsewhere the level in the slot that is never lit,
/// over its own.
/// </param>
public sealed record PathDiagnostics(WavelengthKey Key, double Level, double SignalToNoiseDb, double CrosstalkDb);
