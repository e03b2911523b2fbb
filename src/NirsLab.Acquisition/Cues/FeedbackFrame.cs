namespace NirsLab.Acquisition.Cues;

/// <summary>Holds what a feedback display shows now. It does not reveal whether the levels are a sham.</summary>
/// <param name="Levels">The levels to show, or null for a neutral display.</param>
public sealed record FeedbackFrame(IReadOnlyList<string> Sites, IReadOnlyList<double>? Levels)
{
    internal static FeedbackFrame Neutral { get; } = new([], null);
}
