using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Lists a protocol's problems or its advice, each with a link to the field that it is about.</summary>
public sealed partial class FindingList
{
    private const int MaxShown = 12;

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    [Parameter]
    public string? Icon { get; set; }

    [Parameter]
    public string? Class { get; set; }

    [Parameter, EditorRequired]
    public IReadOnlyList<Problem> Findings { get; set; } = [];

    [Parameter]
    public EventCallback<Problem> Chosen { get; set; }
}
