namespace NirsLab.Devices;

public abstract record DeviceOutput;

/// <param name="Stream">An index into <see cref="DeviceInfo.Streams"/>.</param>
/// <param name="Block">Timed on the session clock.</param>
public sealed record SamplesOutput(int Stream, SampleBlock Block) : DeviceOutput;

public sealed record MarkerOutput(Marker Marker) : DeviceOutput;
