using NirsLab.Analysis.Feedback;

namespace NirsLab.Acquisition;

/// <summary>Says which feedback a session gives, and who may see it.</summary>
/// <param name="Yoked">What a replayed sham shows.</param>
/// <param name="IsConcealed">Only the subject screen may be sent the values.</param>
public sealed record FeedbackPlan(FeedbackUse Use, YokedFeedback? Yoked = null, bool IsConcealed = false);
