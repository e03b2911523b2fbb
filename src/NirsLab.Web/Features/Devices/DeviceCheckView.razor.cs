using Microsoft.AspNetCore.Components;
using MudBlazor;
using NirsLab.Devices;
using NirsLab.Formats.Tables;

namespace NirsLab.Web.Features.Devices;

/// <summary>Shows what a test of a device has found, and lets the user say what its channels hold.</summary>
public sealed partial class DeviceCheckView
{
    [Parameter, EditorRequired]
    public DeviceCheck Check { get; set; } = null!;

    /// <summary>The rig's montage, from which the channels can be named.</summary>
    [Parameter]
    public Montage? Montage { get; set; }

    /// <summary>The channel map that the device has now, or null if it has none.</summary>
    [Parameter]
    public IReadOnlyList<ColumnMapping>? Map { get; set; }

    [Parameter]
    public EventCallback<IReadOnlyList<ColumnMapping>> Mapped { get; set; }

    /// <summary>Is raised at each edit of the map, before the user has it tested.</summary>
    [Parameter]
    public EventCallback<IReadOnlyList<ColumnMapping>> MapEdited { get; set; }

    private Severity Severity => Check.Problems.Count > 0 ? Severity.Warning : Severity.Success;

    private static string Describe(StreamInfo stream, double? measuredRateHz)
    {
        var channels = Wording.Count(stream.Channels.Count, "channel");
        var text = $"{Wording.Of(stream.Kind)}: {channels} at {stream.RateHz:0.##} Hz";
        return measuredRateHz is null ? text : $"{text}, measured {measuredRateHz:0.#}";
    }

    private TableMapping MappingOf(TablePreview columns) => Map is null ? columns.Guess : new TableMapping(Map);
}
