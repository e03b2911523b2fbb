using System.Net;
using System.Net.Sockets;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Sends and receives text over UDP. A closed port or an unreachable network is not an error.</summary>
internal static class Datagrams
{
    private const double MinPollSeconds = 0.001;
    private const double MaxPollSeconds = 0.1;
    private const int MaxDatagramBytes = 65536;

    public static void SendText(this Socket socket, string text, EndPoint peer)
    {
        try
        {
            socket.SendTo(Encoding.UTF8.GetBytes(text), peer);
        }
        catch (SocketException)
        {
            // This peer is unreachable, but others may not be.
        }
    }

    /// <summary>Yields the datagrams that arrive until a time on the host's clock.</summary>
    public static IEnumerable<(string Text, IPEndPoint Peer)> ReceiveUntil(
        this Socket socket,
        double untilSeconds,
        CancellationToken cancellation
    )
    {
        while (!cancellation.IsCancellationRequested)
        {
            var secondsLeft = untilSeconds - HostClock.NowSeconds;
            if (secondsLeft <= 0)
            {
                yield break;
            }

            var wait = TimeSpan.FromSeconds(Math.Clamp(secondsLeft, MinPollSeconds, MaxPollSeconds));
            if (socket.Poll(wait, SelectMode.SelectRead) && Receive(socket) is { } datagram)
            {
                yield return datagram;
            }
        }
    }

    private static (string, IPEndPoint)? Receive(Socket socket)
    {
        try
        {
            var buffer = new byte[Math.Clamp(socket.Available, 1, MaxDatagramBytes)];
            var peer = (EndPoint)new IPEndPoint(IPAddress.Any, 0);
            var length = socket.ReceiveFrom(buffer, ref peer);
            return (Encoding.UTF8.GetString(buffer, 0, length), (IPEndPoint)peer);
        }
        catch (SocketException)
        {
            // Windows reports here that an earlier datagram met a closed port.
            return null;
        }
    }
}
