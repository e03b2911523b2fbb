using System.Diagnostics;

namespace NirsLab.Devices;

/// <summary>
/// Paces a reader's loop. The next pass starts as soon as there is new data, but the passes keep within a minimum and a
/// maximum interval.
/// </summary>
/// <param name="minInterval">The shortest time between passes, so that frequent data are handled in batches.</param>
/// <param name="maxInterval">The longest time between passes, even with no new data.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A semaphore holds nothing to release unless its wait handle is used, "
        + "and a signal may still come after the reader has left."
)]
public sealed class Wakeup(TimeSpan minInterval, TimeSpan maxInterval)
{
    private readonly SemaphoreSlim _signal = new(0);
    private long _lastPassTimestamp;

    /// <summary>Signals, from any thread, that new data are ready. It never waits for the reader.</summary>
    public void Set()
    {
        if (_signal.CurrentCount == 0)
        {
            _signal.Release();
        }
    }

    /// <summary>Waits until the next pass is due.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        await _signal.WaitAsync(maxInterval, cancellation);
        var remaining = minInterval - Stopwatch.GetElapsedTime(_lastPassTimestamp);
        if (remaining.TotalMilliseconds >= 1)
        {
            await Task.Delay(remaining, cancellation);
        }

        // Data that came during the delay are handled by this pass, so their signal is cleared.
        _signal.Wait(0, CancellationToken.None);
        _lastPassTimestamp = Stopwatch.GetTimestamp();
    }
}
