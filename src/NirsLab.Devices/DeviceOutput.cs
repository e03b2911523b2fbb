namespace NirsLab.Devices;

internal abstract record DeviceOutput;

/// <param name="Stream">An index into <see cref="DeviceInfo.Streams"/>.</param>
/// <param name="Block">Timed on the session clock.</param>
internal sealed record SamplesOutput(int Stream, SampleBlock Block) : DeviceOutput;

internal sealed record MarkerOutput(Marker Marker) : DeviceOutput;

/// <summary>Samples that should have come between these times never did.</summary>
internal sealed record GapOutput(double FromSeconds, double ToSeconds) : DeviceOutput;

/// <summary>Something is wrong with the device that it may recover from.</summary>
/// <param name="Message">Null once that cause has passed.</param>
internal sealed record TroubleOutput(string Cause, string? Message) : DeviceOutput
{
    public const string Lost = "lost";
}
