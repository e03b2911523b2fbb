namespace NirsLab.Devices.Replay;

/// <summary>
/// Replays a recording that is already open, such as a stored session. It is never stored with a rig.
/// </summary>
internal sealed record OpenRecordingSettings(Recording Recording) : DeviceSettings
{
    internal override DeviceDriver Driver => DriverCatalog.For(typeof(ReplaySettings));

    internal override Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        Task.FromResult<IDevice>(new ReplayDevice(Recording));
}
