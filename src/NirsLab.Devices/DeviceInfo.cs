namespace NirsLab.Devices;

/// <param name="Name">The kind of device. Never a file's name, which may hold a person's.</param>
public sealed record DeviceInfo(string Name, IReadOnlyList<StreamInfo> Streams, Montage Montage)
{
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>What the operator should hear before a session starts.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Every marker to come, where the source knows them ahead.</summary>
    public IReadOnlyList<Marker>? KnownMarkers { get; init; }

    /// <summary>Null for a source that has no end.</summary>
    public double? DurationSeconds { get; init; }
}
