using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>
/// Shows a time in the reader's own zone. A script does that, since the server does not know the zone.
/// </summary>
public sealed partial class LocalTime
{
    [Parameter, EditorRequired]
    public DateTime Utc { get; set; }
}
