namespace NirsLab.Acquisition;

/// <summary>Names a change in a device's state, for the log.</summary>
internal enum DeviceEvent
{
    Opened,

    /// <summary>The device is connected, but has stopped sending samples.</summary>
    Silent,

    /// <summary>The connection is broken, and the driver is trying to connect again.</summary>
    Lost,

    /// <summary>A device that was silent or lost works again.</summary>
    Back,
    Failed,
    Ended,
}
