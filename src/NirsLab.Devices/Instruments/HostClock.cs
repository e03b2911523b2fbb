using System.Diagnostics;

namespace NirsLab.Devices.Instruments;

/// <summary>Reads this computer's monotonic seconds, which are also liblsl's on the same computer.</summary>
public static class HostClock
{
    public static double NowSeconds => Stopwatch.GetTimestamp() / (double)Stopwatch.Frequency;

    /// <summary>Returns the host's time at a session's second 0.</summary>
    public static double OriginOf(SessionClock clock) => clock.OriginTimestamp / (double)Stopwatch.Frequency;
}
