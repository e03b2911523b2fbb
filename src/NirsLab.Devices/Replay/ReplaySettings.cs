using NirsLab.Devices.Replay;
using NirsLab.Formats;

namespace NirsLab.Devices;

/// <param name="AssumedDistanceMm">For pairs whose optodes have no position in the file.</param>
public sealed record ReplaySettings(string Path, double? AssumedDistanceMm = null) : DeviceSettings
{
    /// <summary>Overrides the unit of the file's positions.</summary>
    public string? LengthUnit { get; init; }

    public override async Task<IDevice> OpenAsync(CancellationToken cancellation) => new ReplayDevice(
        await Task.Run(() => RecordingFiles.Read(Path, new ReadOptions { LengthUnit = LengthUnit }).AssumingDistance(AssumedDistanceMm), cancellation).WaitAsync(cancellation));
}

/// <summary>Replays a recording that is already open, such as a stored session. It belongs to one run, and is never stored with a rig.</summary>
public sealed record OpenRecordingSettings(Recording Recording) : DeviceSettings
{
    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.FromResult<IDevice>(new ReplayDevice(Recording));
}
