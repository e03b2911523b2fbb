using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;

namespace NirsLab.Storage.Sessions;

/// <summary>What one transaction adds to a session file.</summary>
internal sealed class SessionBatch
{
    public List<(int Stream, SampleBlock Block)> Blocks { get; } = [];

    public List<SessionEvent> Events { get; } = [];

    public List<Decision> Decisions { get; } = [];

    public List<DecoderDecision> Decoded { get; } = [];

    public List<FeedbackSample> Feedback { get; } = [];

    public List<QualityReport> Quality { get; } = [];

    public bool IsEmpty =>
        Blocks.Count + Events.Count + Decisions.Count + Decoded.Count + Feedback.Count + Quality.Count == 0;
}
