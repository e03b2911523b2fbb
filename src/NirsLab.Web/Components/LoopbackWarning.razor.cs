using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>Warns beside a link that no other computer could open.</summary>
public sealed partial class LoopbackWarning
{
    [Parameter, EditorRequired]
    public Uri? Link { get; set; }
}
