using System.Diagnostics;

namespace NirsLab.Devices;

/// <summary>
/// Paces one reader's loop: it goes round as soon as there is news, but neither too often nor too rarely.
/// </summary>
/// <param name="minInterval">
/// News that comes sooner after the last round is gathered, so that a chatty source costs no more.
/// </param>
/// <param name="maxInterval">A round is due after this long without news.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A semaphore holds nothing to release unless its wait handle is used, "
        + "and news may still come after the reader has left."
)]
public sealed class Wakeup(TimeSpan minInterval, TimeSpan maxInterval)
{
    private readonly SemaphoreSlim _news = new(0);
    private long _lastRound;

    /// <summary>Announces news, from any thread, once the news is in place. It never waits for the reader.</summary>
    public void Set()
    {
        if (_news.CurrentCount == 0)
        {
            _news.Release();
        }
    }

    /// <summary>Waits until the next round is due.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        await _news.WaitAsync(maxInterval, cancellation);
        var early = minInterval - Stopwatch.GetElapsedTime(_lastRound);
        if (early.TotalMilliseconds >= 1)
        {
            await Task.Delay(early, cancellation);
        }

        // The coming round takes that news along.
        _news.Wait(0, CancellationToken.None);
        _lastRound = Stopwatch.GetTimestamp();
    }
}
