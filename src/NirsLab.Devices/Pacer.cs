namespace NirsLab.Devices;

/// <summary>Paces a simulated or replayed device, so that its data arrive as an instrument's would.</summary>
internal sealed class Pacer(SessionClock clock)
{
    private const double MinSleepRealSeconds = 0.02;
    private const double MaxBatchSeconds = 1;

    private double _reachedSeconds = double.NegativeInfinity;

    /// <summary>Waits until the next item is due, and returns the time up to which items go into its batch.</summary>
    public async ValueTask<double> NextBatchEndAsync(double nextDueSeconds, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // A backlog is worked off without sleeping.
        if (nextDueSeconds > _reachedSeconds)
        {
            var earliestSeconds = _reachedSeconds + (MinSleepRealSeconds * clock.Speed);
            await clock.WaitUntilAsync(Math.Max(nextDueSeconds, earliestSeconds), cancellation);
            _reachedSeconds = clock.NowSeconds;
        }

        return Math.Min(_reachedSeconds, nextDueSeconds + MaxBatchSeconds);
    }
}
