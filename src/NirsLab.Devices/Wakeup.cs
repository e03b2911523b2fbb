using System.Diagnostics;

namespace NirsLab.Devices;

/// <summary>Paces one reader's loop: it goes round as soon as there is news, but neither too often nor too rarely.</summary>
/// <param name="shortest">News that comes sooner after the last round is gathered, so that a chatty source costs no more.</param>
/// <param name="longest">A round is due after this long without news.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A semaphore holds nothing to release unless its wait handle is used, and news may still come after the reader has left."
)]
internal sealed class Wakeup(TimeSpan shortest, TimeSpan longest)
{
    private readonly SemaphoreSlim _news = new(0);
    private long _lastRound;

    /// <summary>From any thread, after the news is in place. It never waits for the reader.</summary>
    public void Set()
    {
        if (_news.CurrentCount == 0)
        {
            _news.Release();
        }
    }

    public async Task WaitAsync(CancellationToken cancellation)
    {
        await _news.WaitAsync(longest, cancellation);
        if (shortest - Stopwatch.GetElapsedTime(_lastRound) is { TotalMilliseconds: >= 1 } early)
        {
            await Task.Delay(early, cancellation);
        }

        // The coming round takes that news along.
        _news.Wait(0, CancellationToken.None);
        _lastRound = Stopwatch.GetTimestamp();
    }
}
