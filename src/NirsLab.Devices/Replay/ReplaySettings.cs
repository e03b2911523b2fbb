using NirsLab.Devices.Replay;
using NirsLab.Formats;

namespace NirsLab.Devices;

public sealed record ReplaySettings(string Path) : DeviceSettings
{
    public override async Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        new ReplayDevice(await Task.Run(() => RecordingFiles.Read(Path), cancellation).WaitAsync(cancellation));
}

/// <summary>Replays a recording that is already open, such as a stored session. It belongs to one run, and is never stored with a rig.</summary>
public sealed record OpenRecordingSettings(Recording Recording) : DeviceSettings
{
    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.FromResult<IDevice>(new ReplayDevice(Recording));
}
