using System.Net;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.FieldTrip;

/// <summary>Says where a FieldTrip buffer is.</summary>
public sealed record FieldTripSettings(string Host = "localhost", int Port = 1972) : InstrumentSettings
{
    private protected override Link Connect(CancellationToken cancellation)
    {
        if (Uri.CheckHostName(Host) == UriHostNameType.Unknown || Port is < 1 or > ushort.MaxValue)
        {
            throw new InputException($"'{Host}:{Port}' is no computer's name and port.");
        }

        EndPoint server = IPAddress.TryParse(Host, out var address)
            ? new IPEndPoint(address, Port)
            : new DnsEndPoint(Host, Port);
        return Link.Open($"The FieldTrip buffer at {Host}:{Port}", "Start the buffer and its acquisition first.", () =>
            new FieldTripLink(server, cancellation)
        );
    }
}
