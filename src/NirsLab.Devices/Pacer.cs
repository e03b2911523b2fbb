namespace NirsLab.Devices;

/// <summary>Tells a source whose data is ready ahead how far it may go, so that it arrives as an instrument's would.</summary>
internal sealed class Pacer(SessionClock clock)
{
    private const double LeastSleepRealSeconds = 0.02;
    private const double LongestBatchSeconds = 1;

    private double _reachedSeconds = double.NegativeInfinity;

    /// <summary>Waits until the next item is due, and returns the time up to which items go into its batch.</summary>
    public async ValueTask<double> NextBatchEndAsync(double nextDueSeconds, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // A backlog is worked off without sleeping.
        if (nextDueSeconds > _reachedSeconds)
        {
            await clock.WaitUntilAsync(
                Math.Max(nextDueSeconds, _reachedSeconds + (LeastSleepRealSeconds * clock.Speed)),
                cancellation
            );
            _reachedSeconds = clock.NowSeconds;
        }

        return Math.Min(_reachedSeconds, nextDueSeconds + LongestBatchSeconds);
    }
}
