using System.Net.WebSockets;
using System.Runtime.InteropServices;
using NirsLab.Acquisition.Feed;
using NirsLab.Devices.Instruments;

namespace NirsLab.Benchmarks.Load;

/// <summary>Watches one rig, and notes how far each trace had come at what time.</summary>
/// <param name="rawStream">
/// The raw stream to watch, counted as in the page's Show list: the light, the EEG and the filtered EEG.
/// </param>
internal sealed class Viewer(int rigId, int? rawStream)
{
    private const int StalledBufferBytes = 4096;

    private readonly List<Receipt> _hemoglobin = [];
    private readonly List<Receipt> _raw = [];

    public int RigId => rigId;

    /// <summary>Counts how often the server has cut this viewer off.</summary>
    public int Drops { get; private set; }

    public bool HasFrames => _hemoglobin.Count > 0;

    public IEnumerable<IReadOnlyList<Receipt>> TracesOf(StreamInfo stream)
    {
        if (stream.IsOptical)
        {
            return rawStream == 0 ? [_hemoglobin, _raw] : [_hemoglobin];
        }

        return rawStream > 0 ? [_raw] : [];
    }

    /// <summary>
    /// Watches until stopped, and connects again when cut off, as the page does, so that a stalled viewer is a burden
    /// throughout.
    /// </summary>
    /// <param name="stalls">Whether the viewer asks for the signals, and then never reads its socket.</param>
    public async Task WatchAsync(Uri server, string cookie, bool stalls, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var hub = new HubSocket(stalls ? StalledBufferBytes : null);
                await hub.WatchAsync(server, cookie, rigId, rawStream, stop);
                var pinging = hub.KeepAliveAsync(stop);
                var reading = stalls ? Task.Delay(Timeout.Infinite, stop) : hub.ReadAsync(Take, stop);
                var firstToEnd = await Task.WhenAny(pinging, reading);
                await firstToEnd;
            }
            catch (Exception error) when (error is WebSocketException or IOException or OperationCanceledException)
            {
                if (!stop.IsCancellationRequested)
                {
                    Drops++;
                }

                await Task.Delay(1000, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private void Take(LiveFrame frame)
    {
        var now = HostClock.NowSeconds;
        foreach (var chunk in frame.Chunks)
        {
            var receipts = chunk.Trace switch
            {
                "hemoglobin" => _hemoglobin,
                "raw" => _raw,
                _ => null,
            };
            var times = MemoryMarshal.Cast<byte, double>(chunk.Times);
            receipts?.Add(new Receipt(times[^1], now));
        }
    }
}

/// <summary>Notes when, on the host's clock, a piece of a trace reached a viewer.</summary>
/// <param name="UntilSeconds">The session time of the newest point.</param>
internal readonly record struct Receipt(double UntilSeconds, double HostSeconds);
