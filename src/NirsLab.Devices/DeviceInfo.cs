namespace NirsLab.Devices;

/// <summary>Describes an open device and the streams that it will send.</summary>
/// <param name="Name">The kind of device. Never a file's name, which may hold a person's.</param>
public sealed record DeviceInfo(string Name, IReadOnlyList<StreamInfo> Streams, Montage Montage)
{
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The operator should hear these before a session starts.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>These are all markers to come, where the device knows them ahead, as a replay does.</summary>
    public IReadOnlyList<Marker>? KnownMarkers { get; init; }

    /// <summary>This is null for a device that has no end.</summary>
    public double? DurationSeconds { get; init; }
}
