namespace NirsLab.Devices;

/// <summary>Stands for anything that an open device hands on.</summary>
public abstract record DeviceOutput;

/// <summary>Carries new samples of one stream.</summary>
/// <param name="Stream">An index into <see cref="DeviceInfo.Streams"/>.</param>
/// <param name="Block">Timed on the session clock.</param>
public sealed record SamplesOutput(int Stream, SampleBlock Block) : DeviceOutput;

/// <summary>Carries a marker, timed on the session clock.</summary>
public sealed record MarkerOutput(Marker Marker) : DeviceOutput;

/// <summary>Samples that should have come between these times never did.</summary>
public sealed record GapOutput(double FromSeconds, double ToSeconds) : DeviceOutput;

/// <summary>Says that something is wrong with the device that it may recover from.</summary>
/// <param name="Message">Null once that cause has passed.</param>
public sealed record AlarmOutput(string Cause, string? Message) : DeviceOutput
{
    public const string Lost = "lost";
    public const string Clock = "clock";
    public const string Clipping = "clipping";

    /// <summary>This is the error behind the alarm, if it is a fault of ours that should be logged.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Says that the cause of an alarm has passed.</summary>
    public static AlarmOutput Cleared(string cause) => new(cause, Message: null);
}
