using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;

namespace NirsLab.Web.Features.Decoders;

/// <summary>The two fields for the start and the end of a window, in seconds from the cue.</summary>
public sealed partial class WindowField
{
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter, EditorRequired]
    public TimeWindow Value { get; set; } = null!;

    [Parameter]
    public EventCallback<TimeWindow> ValueChanged { get; set; }
}
