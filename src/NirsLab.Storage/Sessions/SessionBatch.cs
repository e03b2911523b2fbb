using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;

namespace NirsLab.Storage.Sessions;

/// <summary>Everything that one transaction adds to a session's file.</summary>
public sealed class SessionBatch
{
    /// <summary>The samples, each block with the index of its stream in the session's header.</summary>
    public List<(int Stream, SampleBlock Block)> Blocks { get; } = [];

    public List<SessionEvent> Events { get; } = [];

    /// <summary>The slope detector's decisions.</summary>
    public List<Decision> Decisions { get; } = [];

    /// <summary>The trained decoder's decisions.</summary>
    public List<DecoderDecision> Decoded { get; } = [];

    public List<FeedbackSample> Feedback { get; } = [];

    public List<QualityReport> Quality { get; } = [];

    public bool IsEmpty =>
        Blocks.Count + Events.Count + Decisions.Count + Decoded.Count + Feedback.Count + Quality.Count == 0;
}
