using System.Net;
using System.Net.Sockets;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Text over UDP, where a closed port or an unreachable network is an ordinary thing.</summary>
internal static class Datagrams
{
    public static void Say(this Socket socket, string text, EndPoint peer)
    {
        try
        {
            socket.SendTo(Encoding.UTF8.GetBytes(text), peer);
        }
        catch (SocketException)
        {
            // The others may be reachable.
        }
    }

    /// <summary>What comes until a time on the host's clock.</summary>
    public static IEnumerable<(string Text, IPEndPoint Peer)> Hear(
        this Socket socket,
        double untilSeconds,
        CancellationToken cancellation
    )
    {
        while (untilSeconds - HostClock.NowSeconds is > 0 and var left && !cancellation.IsCancellationRequested)
        {
            if (
                socket.Poll(TimeSpan.FromSeconds(Math.Clamp(left, 0.001, 0.1)), SelectMode.SelectRead)
                && Receive(socket) is { } heard
            )
            {
                yield return heard;
            }
        }
    }

    private static (string, IPEndPoint)? Receive(Socket socket)
    {
        try
        {
            var buffer = new byte[Math.Clamp(socket.Available, 1, 65536)];
            var peer = (EndPoint)new IPEndPoint(IPAddress.Any, 0);
            return (Encoding.UTF8.GetString(buffer, 0, socket.ReceiveFrom(buffer, ref peer)), (IPEndPoint)peer);
        }
        catch (SocketException)
        {
            // Windows reports here that an earlier datagram met a closed port.
            return null;
        }
    }
}
