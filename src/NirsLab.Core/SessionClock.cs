namespace NirsLab.Core;

/// <summary>
/// Counts monotonic seconds since a session began. Simulated and replayed sessions may run it faster than real time.
/// </summary>
/// <param name="countdown">How long from now until second 0.</param>
public sealed class SessionClock(TimeProvider time, double speed = 1, TimeSpan countdown = default)
{
    /// <summary>This is the time provider's timestamp at second 0.</summary>
    public long OriginTimestamp { get; } =
        time.GetTimestamp() + (long)(countdown.TotalSeconds * time.TimestampFrequency);

    public double Speed => speed;

    public double NowSeconds => time.GetElapsedTime(OriginTimestamp).TotalSeconds * speed;

    /// <summary>Waits for an absolute deadline, so that lateness never adds up.</summary>
    public async Task WaitUntilAsync(double seconds, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var remaining = seconds - NowSeconds;
        while (remaining > 0)
        {
            // Timers count whole milliseconds, and rounding down would make this loop spin without waiting.
            var milliseconds = Math.Min(Math.Ceiling(remaining / speed * 1000), int.MaxValue);
            await Task.Delay(TimeSpan.FromMilliseconds(milliseconds), time, cancellation);
            remaining = seconds - NowSeconds;
        }
    }
}
