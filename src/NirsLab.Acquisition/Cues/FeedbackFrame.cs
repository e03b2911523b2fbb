namespace NirsLab.Acquisition.Cues;

/// <summary>What a feedback display shows now. It says nothing of where the levels come from.</summary>
/// <param name="Levels">Null for a neutral display.</param>
internal sealed record FeedbackFrame(IReadOnlyList<string> Sites, IReadOnlyList<double>? Levels)
{
    internal static FeedbackFrame Neutral { get; } = new([], null);
}
