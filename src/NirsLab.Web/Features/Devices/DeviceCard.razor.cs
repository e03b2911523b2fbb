using Microsoft.AspNetCore.Components;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Features.Devices;

/// <summary>Edits one device of a rig, and tests the connection to it.</summary>
public sealed partial class DeviceCard
{
    private CancellationTokenSource? _testing;

    // A test either finds what the device sends, or fails for a reason.
    private DeviceCheck? _check;
    private string? _testFailure;

    [Parameter, EditorRequired]
    public Rig Rig { get; set; } = null!;

    [Parameter, EditorRequired]
    public DeviceSettings Device { get; set; } = null!;

    [Parameter]
    public EventCallback<DeviceSettings> DeviceChanged { get; set; }

    [Parameter]
    public EventCallback Removed { get; set; }

    [Inject]
    private RigService Rigs { get; set; } = null!;

    private IReadOnlyList<ColumnMapping>? ChannelMap => (Device as InstrumentSettings)?.Map;

    private Task ChangeAsync(DeviceSettings changed)
    {
        _check = null;
        _testFailure = null;
        return DeviceChanged.InvokeAsync(changed);
    }

    private Task KeepChannelMapAsync(IReadOnlyList<ColumnMapping> map) =>
        DeviceChanged.InvokeAsync((InstrumentSettings)Device with { Map = map });

    // The last test's result stays on show until the next arrives, so that a channel map that is refused can be
    // corrected.
    private async Task UseChannelMapAsync(IReadOnlyList<ColumnMapping>? map)
    {
        var changed = (InstrumentSettings)Device with { Map = map };
        await DeviceChanged.InvokeAsync(changed);
        await TestAsync(changed);
    }

    private async Task TestAsync(DeviceSettings device)
    {
        using var testing = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _testing = testing;
        _testFailure = null;
        StateHasChanged();
        try
        {
            var fitted = await Rigs.FitAsync(await CallerAsync(), Rig.Id, device);
            _check = await Task.Run(() => DeviceCheck.RunAsync(fitted, testing.Token));
        }
        catch (OperationCanceledException)
        {
            // The user cancelled the test, or left the page.
        }
        catch (Exception error)
        {
            _testFailure = Explain(error);
        }

        _testing = null;
    }
}
