using NirsLab.Analysis.Decoding;

namespace NirsLab.Storage.Sessions;

/// <summary>The trained decoder of a session.</summary>
/// <param name="StepSeconds">How often it decides on a sliding window, besides on each trial; null for never.</param>
public sealed record DecoderUse(string Name, Decoder Decoder, double? StepSeconds)
{
    /// <summary>The session replays a recording that the decoder learned from, so its accuracy says nothing.</summary>
    public bool IsOnTrainingData { get; init; }
}
