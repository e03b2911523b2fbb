using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>Shows that a session lacks signal, or that its file is damaged. A whole session shows nothing.</summary>
public sealed partial class LossBadges
{
    private const double SecondsPerMinute = 60;

    [Parameter, EditorRequired]
    public Session Session { get; set; } = null!;

    private static string Describe(double seconds) =>
        seconds < SecondsPerMinute ? $"{seconds:0.0#} s" : Wording.Clock(seconds);
}
