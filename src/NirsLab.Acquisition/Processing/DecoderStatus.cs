using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Acquisition.Processing;

/// <summary>Holds what a live decoder has decided so far.</summary>
/// <param name="Latest">The latest sliding decision if the decoder slides, and otherwise the latest on a trial.</param>
/// <param name="Trials">Its decisions on cues so far.</param>
/// <param name="Accuracy">Null until it has decided on each class.</param>
public sealed record DecoderStatus(
    DecoderUse Use,
    DecoderDecision? Latest,
    IReadOnlyList<DecoderDecision> Trials,
    Accuracy? Accuracy
);
