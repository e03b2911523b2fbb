using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Finds LSL streams by sending rounds of queries, which LSL calls waves, over UDP.</summary>
public static class LslResolver
{
    public const double WaveSeconds = 0.25;
    private const int MulticastHops = 24;
    private const int MaxStreams = 1000;

    /// <summary>Lists every stream that answers within a second.</summary>
    public static Task<List<LslInfo>> ListAsync(LslScope scope, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Find(scope, _ => true, seconds: 1, stopsEarly: false, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>
    /// Finds the wanted streams. They are filtered here, since some names cannot be quoted in a query. Each wave waits
    /// for all its answers, so that two streams of the same name are both found.
    /// </summary>
    internal static List<LslInfo> Find(
        LslScope scope,
        Func<LslInfo, bool> wanted,
        double seconds,
        bool stopsEarly,
        CancellationToken cancellation
    )
    {
        using var socket = scope.Bind(SocketType.Dgram, 0);
        socket.EnableBroadcast = scope.IsNetwork;
        socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, MulticastHops);
        var id = $"{Random.Shared.NextInt64()}";
        var found = new Dictionary<string, LslInfo>();
        var targets = scope.Targets();
        var query = Query(((IPEndPoint)socket.LocalEndPoint!).Port, id);
        for (var wave = 0; wave * WaveSeconds < seconds; wave++)
        {
            if (stopsEarly && found.Count > 0)
            {
                break;
            }

            foreach (var target in targets)
            {
                socket.SendText(query, target);
            }
            foreach (var (text, peer) in socket.ReceiveUntil(HostClock.NowSeconds + WaveSeconds, cancellation))
            {
                if (Reply(text, id) is { } info && wanted(info) && found.Count < MaxStreams)
                {
                    found.TryAdd(info.Uid, info with { Address = peer.Address });
                }
            }

            cancellation.ThrowIfCancellationRequested();
        }

        return [.. found.Values.OrderBy(info => info.Name, StringComparer.Ordinal)];
    }

    internal static string Query(int returnPort, string id) =>
        $"LSL:shortinfo\r\nsession_id='default'\r\n{returnPort} {id}\r\n";

    internal static LslInfo? Reply(string text, string id)
    {
        try
        {
            if (text.Split('\n', 2) is not [var echoedId, var xml] || echoedId.Trim() != id)
            {
                return null;
            }

            return LslInfo.Parse(xml);
        }
        catch (InvalidDataException)
        {
            // An answer that cannot be parsed is ignored.
            return null;
        }
    }
}
