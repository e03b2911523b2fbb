using NirsLab.Analysis.Feedback;

namespace NirsLab.Acquisition;

/// <summary>Says which feedback a session gives, and who may see it.</summary>
/// <param name="Yoked">The earlier session's feedback that a yoked sham replays.</param>
/// <param name="IsConcealed">True if only the subject screen may be sent the values.</param>
public sealed record FeedbackPlan(FeedbackSetup Setup, YokedFeedback? Yoked = null, bool IsConcealed = false);
