namespace NirsLab.Analysis.Feedback;

/// <summary>One part of a display, such as the left bar, and the pairs whose mean it shows.</summary>
internal sealed record FeedbackPart(string Name, IReadOnlyList<OptodePair> Pairs);
