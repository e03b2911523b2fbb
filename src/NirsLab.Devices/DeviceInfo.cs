namespace NirsLab.Devices;

/// <summary>Describes an open device and the streams that it will send.</summary>
/// <param name="Name">The kind of device. Never a file's name, which may hold a person's.</param>
public sealed record DeviceInfo(string Name, IReadOnlyList<StreamInfo> Streams, Montage Montage)
{
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>These are shown to the operator before a session starts.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// These are all the markers that the device will send, if it knows them in advance, as a replay does.
    /// </summary>
    public IReadOnlyList<Marker>? KnownMarkers { get; init; }

    /// <summary>This is null for a device that has no end.</summary>
    public double? DurationSeconds { get; init; }
}
