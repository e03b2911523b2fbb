namespace NirsLab.Devices;

/// <summary>Represents anything that an open device sends: samples, markers, gaps and alarms.</summary>
public abstract record DeviceOutput;

/// <summary>Carries new samples of one stream.</summary>
/// <param name="Stream">An index into <see cref="DeviceInfo.Streams"/>.</param>
/// <param name="Block">The samples, timed on the session clock.</param>
public sealed record SamplesOutput(int Stream, SampleBlock Block) : DeviceOutput;

/// <summary>Carries a marker, timed on the session clock.</summary>
public sealed record MarkerOutput(Marker Marker) : DeviceOutput;

/// <summary>Says that the samples between two times were lost.</summary>
public sealed record GapOutput(double FromSeconds, double ToSeconds) : DeviceOutput;

/// <summary>Reports a problem from which the device may recover.</summary>
/// <param name="Message">What is wrong, or null when the problem has passed.</param>
public sealed record AlarmOutput(string Cause, string? Message) : DeviceOutput
{
    public const string Lost = "lost";
    public const string Clock = "clock";
    public const string Clipping = "clipping";

    /// <summary>
    /// This is the exception behind the alarm, if it points to a bug in NirsLab and should be logged.
    /// </summary>
    public Exception? Fault { get; init; }

    /// <summary>Says that the cause of an alarm has passed.</summary>
    public static AlarmOutput Cleared(string cause) => new(cause, Message: null);
}
