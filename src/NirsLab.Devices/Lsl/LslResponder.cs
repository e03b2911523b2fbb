using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Xml.Linq;
using System.Xml.XPath;

namespace NirsLab.Devices.Lsl;

/// <summary>Answers the queries and time probes that an outlet receives over UDP.</summary>
internal static class LslResponder
{
    private const int MaxPredicateLength = 2000;

    /// <summary>Returns whether a stream fits a query's XPath predicate. An empty one fits all.</summary>
    public static bool Matches(LslInfo info, string predicate)
    {
        if (predicate.Trim().Length == 0)
        {
            return true;
        }

        if (predicate.Length > MaxPredicateLength)
        {
            return false;
        }

        try
        {
            var root = new XDocument(info.ToElement()).Root!;
            return root.XPathEvaluate($"boolean({predicate})") is true;
        }
        catch (XPathException)
        {
            return false;
        }
    }

    /// <summary>
    /// Returns the answer to a request, with the port that it goes to if that is not the sender's own.
    /// </summary>
    public static (string Text, int? Port)? Answer(string request, LslInfo info, Func<double> now)
    {
        var receivedSeconds = now();
        var lines = request.Split('\n', StringSplitOptions.TrimEntries);
        if (lines is ["LSL:shortinfo", var predicate, var replyTo, ..] && replyTo.Split(' ') is [var portText, var id])
        {
            var hasPort = ushort.TryParse(portText, out var port) && port > 0;
            if (hasPort && Matches(info, predicate))
            {
                return ($"{id}\r\n{info.ToXml(isFull: false)}", port);
            }
        }

        if (lines is ["LSL:timedata", var probe, ..] && probe.Split(' ') is [var wave, var sent])
        {
            return (string.Create(CultureInfo.InvariantCulture, $" {wave} {sent} {receivedSeconds} {now()}"), null);
        }

        return null;
    }

    public static void Serve(
        Socket socket,
        LslInfo info,
        Func<IPAddress, bool> isAllowed,
        Func<double> now,
        CancellationToken closing
    )
    {
        var isDiscoveryPort = ((IPEndPoint)socket.LocalEndPoint!).Port == LslScope.DiscoveryPort;
        var requests = socket
            .ReceiveUntil(double.PositiveInfinity, closing)
            .Where(request => isAllowed(request.Peer.Address));
        foreach (var (text, peer) in requests)
        {
            if (Answer(text, info, now) is { } answer)
            {
                socket.SendText(answer.Text, new IPEndPoint(peer.Address, answer.Port ?? peer.Port));
            }

            // Only one of this computer's outlets hears a local query on the shared port, so it tells the others.
            var isQuery = text.StartsWith("LSL:shortinfo", StringComparison.Ordinal);
            if (isDiscoveryPort && isQuery && IPAddress.IsLoopback(peer.Address))
            {
                var outletPorts = LslScope.PortsOf(IPAddress.Loopback).Skip(1);
                foreach (var other in outletPorts)
                {
                    socket.SendText(text, other);
                }
            }
        }
    }
}
