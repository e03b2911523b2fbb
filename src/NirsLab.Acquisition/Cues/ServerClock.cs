namespace NirsLab.Acquisition.Cues;

/// <summary>Reads the monotonic clock that screens synchronise with.</summary>
public static class ServerClock
{
    public static double NowMs(this TimeProvider time) => time.Milliseconds(time.GetTimestamp());

    internal static double Milliseconds(this TimeProvider time, long timestamp) =>
        timestamp * 1000.0 / time.TimestampFrequency;
}
