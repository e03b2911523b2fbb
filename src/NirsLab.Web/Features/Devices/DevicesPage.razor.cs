using Microsoft.AspNetCore.Components;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Features.Devices;

/// <summary>The page on which an operator adds, sets up and tests the devices of a rig.</summary>
public sealed partial class DevicesPage
{
    private Rig? _rig;
    private List<DeviceDraft> _drafts = [];

    [Parameter]
    public int RigId { get; set; }

    [Inject]
    private RigService Rigs { get; set; } = null!;

    private List<DeviceSettings> Devices => _drafts.ConvertAll(draft => draft.Settings);

    private bool IsUnsaved => _rig is not null && StoredJson.Write(Devices) != StoredJson.Write(_rig.Devices());

    private protected override async Task LoadAsync(Caller caller)
    {
        caller.RequireOperator();

        // The rig stays as it was loaded, since a save must name the revision that the drafts came from.
        if (_rig?.Id == RigId)
        {
            return;
        }

        _rig = await Rigs.GetAsync(RigId);
        _drafts = [.. _rig.Devices().Select(device => new DeviceDraft(device))];
    }

    private async Task SaveAsync(Caller caller) => _rig = await Rigs.SaveDevicesAsync(caller, _rig!, Devices);

    private void Add(DeviceSettings starter) => _drafts.Add(new DeviceDraft(starter));

    private async Task RemoveAsync(DeviceDraft draft)
    {
        var hasChannelMap = draft.Settings is InstrumentSettings { Map: not null };
        if (!hasChannelMap || await ConfirmAsync("Remove this device?", "Its channel map goes with it.", "Remove"))
        {
            _drafts.Remove(draft);
        }
    }

    /// <summary>
    /// Holds one device's settings, which each edit replaces. The draft stays the same object, so Blazor keeps its
    /// card.
    /// </summary>
    private sealed class DeviceDraft(DeviceSettings settings)
    {
        public DeviceSettings Settings { get; set; } = settings;
    }
}
