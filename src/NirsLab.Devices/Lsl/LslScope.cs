using System.Net;
using System.Net.Sockets;

namespace NirsLab.Devices.Lsl;

/// <summary>
/// Says which computers LSL may talk to. LSL has no authentication, so the default is this computer alone.
/// </summary>
/// <param name="Hosts">Other computers, by name or IPv4 address.</param>
/// <param name="IsNetwork">True to allow any computer of the local network, by multicast and broadcast.</param>
public sealed record LslScope(IReadOnlyList<string> Hosts, bool IsNetwork)
{
    internal const int DiscoveryPort = 16571;
    internal const int FirstPort = 16572;
    internal const int PortCount = 32;

    internal static readonly IPAddress[] Groups = [IPAddress.Parse("224.0.0.183"), IPAddress.Parse("239.255.172.215")];

    public static LslScope Machine { get; } = new([], false);

    internal bool IsMachine => !IsNetwork && Hosts.Count == 0;

    /// <summary>Reads a scope from host names that are separated by spaces or commas.</summary>
    public static LslScope Parse(string hosts, bool isNetwork)
    {
        var names = hosts.Split(
            [' ', ',', ';'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        foreach (var name in names)
        {
            if (Uri.CheckHostName(name) is not (UriHostNameType.Dns or UriHostNameType.IPv4))
            {
                throw new InputException($"'{name}' is no computer's name or IPv4 address.");
            }
        }

        return new LslScope(names, isNetwork);
    }

    /// <summary>
    /// Returns a computer's discovery port and then each stream's port, since a datagram to the discovery port reaches
    /// only one of its streams.
    /// </summary>
    internal static IEnumerable<IPEndPoint> PortsOf(IPAddress host) =>
        Enumerable.Range(DiscoveryPort, PortCount + 1).Select(port => new IPEndPoint(host, port));

    internal List<IPAddress> Addresses() => [IPAddress.Loopback, .. Hosts.SelectMany(Resolve)];

    /// <summary>Returns everywhere that a query is sent.</summary>
    internal List<IPEndPoint> Targets()
    {
        var targets = Addresses().SelectMany(PortsOf).ToList();
        if (IsNetwork)
        {
            targets.Add(new IPEndPoint(IPAddress.Broadcast, DiscoveryPort));
            targets.AddRange(Groups.Select(group => new IPEndPoint(group, DiscoveryPort)));
        }

        return targets;
    }

    internal Socket Bind(SocketType type, int port)
    {
        var socket = new Socket(
            AddressFamily.InterNetwork,
            type,
            type == SocketType.Dgram ? ProtocolType.Udp : ProtocolType.Tcp
        );
        try
        {
            if (port == DiscoveryPort)
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            }
            else if (OperatingSystem.IsWindows())
            {
                socket.ExclusiveAddressUse = true;
            }

            socket.Bind(new IPEndPoint(IsMachine ? IPAddress.Loopback : IPAddress.Any, port));
            if (type == SocketType.Stream)
            {
                socket.Listen();
            }

            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static IPAddress[] Resolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host, AddressFamily.InterNetwork);
        }
        catch (SocketException)
        {
            // One computer that is switched off must not hide the others.
            return [];
        }
    }
}
