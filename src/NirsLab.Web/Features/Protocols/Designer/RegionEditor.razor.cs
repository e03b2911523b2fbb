using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Edits a region whose signal drives feedback: an area of the head, or a list of pairs.</summary>
public sealed partial class RegionEditor
{
    private static readonly (HeadArea, string)[] AreaOptions =
    [
        (HeadArea.All, "All long pairs"),
        (HeadArea.Left, "Left hemisphere"),
        (HeadArea.Right, "Right hemisphere"),
        (HeadArea.Front, "Front"),
        (HeadArea.Back, "Back"),
        (HeadArea.Scalp, "Short pairs (scalp)"),
        (HeadArea.Listed, "These pairs"),
    ];

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";
}
