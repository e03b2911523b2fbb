namespace NirsLab.Acquisition;

/// <summary>Names the part of a session that an alarm is about. The log gets this in place of the message.</summary>
internal enum AlarmKind
{
    DeviceSilent,
    DeviceFailed,

    /// <summary>The driver itself reports a problem, such as a lost connection, a clock jump or clipping.</summary>
    DeviceReport,
    Storage,
    SubjectScreen,
    SignalQuality,
    Processing,
    Detector,
    Decoder,
    Feedback,
    LslPublishing,
    Interrupted,

    /// <summary>A step of running or closing the session has failed.</summary>
    Session,
}
