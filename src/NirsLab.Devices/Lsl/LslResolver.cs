using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

internal static class LslResolver
{
    private const double WaveSeconds = 0.25;
    private const int MostStreams = 1000;

    /// <summary>Every stream that answers within a second.</summary>
    public static Task<List<LslInfo>> ListAsync(LslScope scope, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Find(scope, _ => true, 1, stopsEarly: false, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Names are compared here, since a query cannot quote every one. A wave is always heard out, so that a namesake shows.</summary>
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
        socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, 24);
        var id = $"{Random.Shared.NextInt64()}";
        var found = new Dictionary<string, LslInfo>();
        var targets = scope.Targets();
        for (var wave = 0; wave * WaveSeconds < seconds && !(stopsEarly && found.Count > 0); wave++)
        {
            targets.ForEach(target => socket.Say(Query(((IPEndPoint)socket.LocalEndPoint!).Port, id), target));
            foreach (var (text, peer) in socket.Hear(HostClock.NowSeconds + WaveSeconds, cancellation))
            {
                if (Reply(text, id) is { } info && wanted(info) && found.Count < MostStreams)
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
            return text.Split('\n', 2) is [var echoed, var xml] && echoed.Trim() == id ? LslInfo.Parse(xml) : null;
        }
        catch (InvalidDataException)
        {
            // A peer that sends garbage is no stream.
            return null;
        }
    }
}
