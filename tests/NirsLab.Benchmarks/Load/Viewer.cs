using System.Net.WebSockets;
using System.Runtime.InteropServices;
using NirsLab.Acquisition.Feed;
using NirsLab.Devices.Instruments;

namespace NirsLab.Benchmarks.Load;

/// <summary>Watches one rig, and notes how far each trace had come at which moment.</summary>
/// <param name="rawStream">As the page's Show list counts them: the light, the EEG and the filtered EEG.</param>
internal sealed class Viewer(int rigId, int? rawStream)
{
    private const int StalledBufferBytes = 4096;

    private readonly List<Receipt> _hemoglobin = [],
        _raw = [];

    public int RigId => rigId;

    /// <summary>How often the server has cut it off.</summary>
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

    /// <summary>Connects again when it is cut off, as the page does, so that a stalled viewer is a burden throughout.</summary>
    /// <param name="stalls">It asks for the signals, and then never reads its socket.</param>
    public async Task WatchAsync(Uri server, string cookie, bool stalls, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var hub = new HubSocket(stalls ? StalledBufferBytes : null);
                await hub.WatchAsync(server, cookie, rigId, rawStream, stop);
                await await Task.WhenAny(
                    hub.KeepAliveAsync(stop),
                    stalls ? Task.Delay(Timeout.Infinite, stop) : hub.ReadAsync(Take, stop)
                );
            }
            catch (Exception error) when (error is WebSocketException or IOException or OperationCanceledException)
            {
                Drops += stop.IsCancellationRequested ? 0 : 1;
                await Task.Delay(1000, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private void Take(LiveFrame frame)
    {
        var now = HostClock.NowSeconds;
        foreach (var chunk in frame.Chunks)
        {
            (
                chunk.Trace switch
                {
                    "hemoglobin" => _hemoglobin,
                    "raw" => _raw,
                    _ => null,
                }
            )?.Add(new Receipt(MemoryMarshal.Cast<byte, double>(chunk.Times)[^1], now));
        }
    }
}

/// <param name="UntilSeconds">The session time of the newest point.</param>
internal readonly record struct Receipt(double UntilSeconds, double HostSeconds);
