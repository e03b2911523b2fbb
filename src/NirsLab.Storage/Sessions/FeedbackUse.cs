using NirsLab.Protocols.Design;

namespace NirsLab.Storage.Sessions;

/// <summary>The feedback of a session. It holds the arm, so a blinded study's pages and exports must not pass it on.</summary>
public sealed record FeedbackUse(FeedbackDesign Design, bool IsSham = false)
{
    /// <summary>The session that a sham replays. It is chosen in both arms.</summary>
    public string? YokedSessionId { get; init; }

    public bool FollowsDecoder { get; init; }

    /// <summary>What each bar or site stands for.</summary>
    public IReadOnlyList<string> SiteNames { get; init; } = [];

    /// <summary>A name for each value of a sample.</summary>
    internal IReadOnlyList<string> LevelNames() =>
        Design.Display switch
        {
            FeedbackDisplay.Sites => [.. SiteNames.SelectMany(site => new[] { $"{site} HbO", $"{site} HbR" })],
            FeedbackDisplay.Circles => ["Circles"],
            _ => SiteNames,
        };
}
