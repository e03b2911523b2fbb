using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>Shows that a session lacks signal, or that its file is damaged. A whole session shows nothing.</summary>
public sealed partial class LossBadges
{
    [Parameter, EditorRequired]
    public Session Session { get; set; } = null!;
}
