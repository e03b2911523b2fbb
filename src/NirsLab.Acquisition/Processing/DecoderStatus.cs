using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Acquisition.Processing;

/// <summary>Holds what a live decoder has decided so far.</summary>
/// <param name="Latest">
/// The latest decision: on a sliding window if the decoder uses one, and otherwise on a trial.
/// </param>
/// <param name="Trials">Its decisions on cues so far.</param>
/// <param name="Accuracy">The accuracy so far, or null until a trial of each class has been decided.</param>
public sealed record DecoderStatus(
    DecoderSetup Setup,
    DecoderDecision? Latest,
    IReadOnlyList<DecoderDecision> Trials,
    Accuracy? Accuracy
);
