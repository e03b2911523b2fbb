using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Live;

/// <summary>A saved protocol with one example of its timeline, which tells its length and what it needs.</summary>
internal sealed record OfferedProtocol(SavedProtocol Saved, Timeline Timeline)
{
    public string Title => $"{Saved.Name} ({Wording.Clock(Timeline.DurationSeconds)})";

    public static OfferedProtocol Of(SavedProtocol saved) => new(saved, saved.Design().Expand(seed: 1));
}
