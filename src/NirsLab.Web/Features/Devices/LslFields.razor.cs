using Microsoft.AspNetCore.Components;
using NirsLab.Devices.Lsl;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Features.Devices;

/// <summary>Edits an LSL device, and lets the user choose its stream from those that answer.</summary>
public sealed partial class LslFields
{
    private List<LslInfo>? _found;
    private bool _isFinding;

    [Parameter, EditorRequired]
    public LslSettings Value { get; set; } = null!;

    [Parameter]
    public EventCallback<LslSettings> ValueChanged { get; set; }

    [Inject]
    private RigService Rigs { get; set; } = null!;

    private static string DescribeContent(LslInfo stream) =>
        stream.IsMarkers ? "Markers" : $"{Wording.Count(stream.ChannelCount, "channel")} at {stream.RateHz:0.##} Hz";

    private async Task FindAsync()
    {
        _isFinding = true;
        await AttemptAsync(async caller =>
        {
            _found = await Rigs.FindStreamsAsync(caller, Closing);
        });
        _isFinding = false;
    }

    private Task UseAsync(LslInfo stream)
    {
        // Some programs make a new source id at each start, so it is kept only where the name is not enough.
        var hasNamesake = _found?.Count(other => other.Name == stream.Name) > 1;
        _found = null;
        var chosen = Value with
        {
            Name = stream.Name,
            SourceId = hasNamesake ? stream.SourceId : null,
            Hostname = hasNamesake ? stream.Hostname : null,
        };
        return ValueChanged.InvokeAsync(chosen);
    }
}
