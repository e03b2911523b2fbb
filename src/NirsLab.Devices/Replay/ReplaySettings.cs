using NirsLab.Formats;

namespace NirsLab.Devices.Replay;

internal sealed record ReplaySettings(string Path) : DeviceSettings
{
    internal override async Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        new ReplayDevice(await Task.Run(() => RecordingFiles.Read(Path), cancellation).WaitAsync(cancellation));
}

/// <summary>Replays a recording that is already open, such as a stored session. It belongs to one run, and is never stored with a rig.</summary>
internal sealed record OpenRecordingSettings(Recording Recording) : DeviceSettings
{
    internal override Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        Task.FromResult<IDevice>(new ReplayDevice(Recording));
}
