using System.Diagnostics;
using NirsLab.Protocols.Design;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// The feedback that a session gives. This holds the arm, so a blinded study's pages and exports must not pass it on.
/// </summary>
public sealed record FeedbackSetup(FeedbackDesign Design, bool IsSham = false)
{
    /// <summary>
    /// The session whose feedback a sham replays. One is chosen in the real arm too, so that having one does not reveal
    /// the arm.
    /// </summary>
    public string? YokedSessionId { get; init; }

    /// <summary>Whether a decoder drives the display, and not a region's hemoglobin.</summary>
    public bool FollowsDecoder { get; init; }

    /// <summary>The names of the things that the display's bars or sites stand for.</summary>
    public IReadOnlyList<string> SiteNames { get; init; } = [];

    /// <summary>Returns a name for each of the values in a feedback sample.</summary>
    public IReadOnlyList<string> LevelNames() =>
        Design.Display switch
        {
            FeedbackDisplay.Thermometer or FeedbackDisplay.Bars => SiteNames,
            FeedbackDisplay.Sites => [.. SiteNames.SelectMany(site => new[] { $"{site} HbO", $"{site} HbR" })],
            FeedbackDisplay.Circles => ["Circles"],
            _ => throw new UnreachableException(),
        };
}
