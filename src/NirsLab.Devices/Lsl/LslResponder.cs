using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Xml.Linq;
using System.Xml.XPath;

namespace NirsLab.Devices.Lsl;

/// <summary>An outlet's answers over UDP: to queries, and to time probes.</summary>
internal static class LslResponder
{
    private const int LongestPredicate = 2000;

    public static bool Matches(LslInfo info, string predicate)
    {
        try
        {
            return predicate.Trim().Length == 0
                || (
                    predicate.Length <= LongestPredicate
                    && new XDocument(info.ToElement()).Root!.XPathEvaluate($"boolean({predicate})") is true
                );
        }
        catch (XPathException)
        {
            return false;
        }
    }

    /// <summary>The answer, and the port that it goes to if not the sender's own.</summary>
    public static (string Text, int? Port)? Answer(string request, LslInfo info, Func<double> now)
    {
        var heard = now();
        return request.Split('\n', StringSplitOptions.TrimEntries) switch
        {
            ["LSL:shortinfo", var predicate, var back, ..]
                when back.Split(' ') is [var port, var id]
                    && ushort.TryParse(port, out var number)
                    && number > 0
                    && Matches(info, predicate) => ($"{id}\r\n{info.ToXml(isFull: false)}", number),
            ["LSL:timedata", var probe, ..] when probe.Split(' ') is [var wave, var sent] => (
                string.Create(CultureInfo.InvariantCulture, $" {wave} {sent} {heard} {now()}"),
                null
            ),
            _ => null,
        };
    }

    public static void Serve(
        Socket socket,
        LslInfo info,
        Func<IPAddress, bool> admits,
        Func<double> now,
        CancellationToken closing
    )
    {
        var isShared = ((IPEndPoint)socket.LocalEndPoint!).Port == LslScope.DiscoveryPort;
        foreach (
            var (text, peer) in socket.Hear(double.PositiveInfinity, closing).Where(heard => admits(heard.Peer.Address))
        )
        {
            if (Answer(text, info, now) is var (answer, port))
            {
                socket.Say(answer, new IPEndPoint(peer.Address, port ?? peer.Port));
            }

            // Only one of this computer's outlets hears a local query on the shared port, so it tells the others.
            foreach (
                var other in isShared
                && IPAddress.IsLoopback(peer.Address)
                && text.StartsWith("LSL:shortinfo", StringComparison.Ordinal)
                    ? LslScope.PortsOf(IPAddress.Loopback).Skip(1)
                    : []
            )
            {
                socket.Say(text, other);
            }
        }
    }
}
