using System.Text.Json.Serialization;

namespace NirsLab.Devices.Replay;

/// <summary>
/// Replays a recording that is already open, such as a stored session. It is never stored with a rig.
/// </summary>
public sealed record OpenRecordingSettings(Recording Recording) : DeviceSettings
{
    [JsonIgnore]
    public override DeviceDriver Driver => DriverCatalog.For(typeof(ReplaySettings));

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        Task.FromResult<IDevice>(new ReplayDevice(Recording));
}
