using NirsLab.Formats;

namespace NirsLab.Devices.Replay;

/// <summary>Replays a recording from a file.</summary>
public sealed record ReplaySettings(string Path) : DeviceSettings
{
    public override async Task<IDevice> OpenAsync(CancellationToken cancellation)
    {
        var reading = Task.Run(() => RecordingFiles.Read(Path), cancellation);
        return new ReplayDevice(await reading.WaitAsync(cancellation));
    }
}
