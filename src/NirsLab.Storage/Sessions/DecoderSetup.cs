using NirsLab.Analysis.Decoding;

namespace NirsLab.Storage.Sessions;

/// <summary>The trained decoder that a session runs, and how often it decides.</summary>
/// <param name="StepSeconds">
/// The interval between decisions on a sliding window, or null if the decoder decides only on trials.
/// </param>
public sealed record DecoderSetup(string Name, Decoder Decoder, double? StepSeconds)
{
    /// <summary>
    /// Whether the session replays a recording that the decoder learned from, so that its accuracy says nothing.
    /// </summary>
    public bool IsOnTrainingData { get; init; }
}
