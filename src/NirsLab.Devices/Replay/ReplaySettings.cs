using NirsLab.Devices.Replay;
using NirsLab.Formats;

namespace NirsLab.Devices;

/// <param name="AssumedDistanceMm">For pairs whose optodes have no position in the file.</param>
public sealed record ReplaySettings(string Path, double? AssumedDistanceMm = null) : DeviceSettings
{
    /// <summary>Overrides the unit of the file's positions.</summary>
    public string? LengthUnit { get; init; }

    public override async Task<IDevice> OpenAsync(CancellationToken cancellation)
    {
        if (AssumedDistanceMm is not (null or (>= 1 and <= 100)))
        {
            throw new InputException($"A source-detector distance of {AssumedDistanceMm} mm cannot be used. Give 1 to 100 mm.");
        }

        var recording = await Task.Run(() => RecordingFiles.Read(Path, new ReadOptions { LengthUnit = LengthUnit }), cancellation).WaitAsync(cancellation);
        var unplaced = recording.Montage with { AssumedDistanceMm = null };
        if (AssumedDistanceMm is { } distanceMm && recording.Streams.SelectMany(stream => stream.Info.Pairs()).Any(pair => unplaced.DistanceMm(pair) is null))
        {
            recording = recording with
            {
                Montage = recording.Montage with { AssumedDistanceMm = distanceMm },
                Notices = [.. recording.Notices, $"As set for this replay, pairs without positions are taken to be {distanceMm:0.##} mm apart."],
            };
        }

        return new ReplayDevice(recording);
    }
}
