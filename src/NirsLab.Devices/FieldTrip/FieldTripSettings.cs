using System.Net;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.FieldTrip;

internal sealed record FieldTripSettings(string Host = "localhost", int Port = 1972) : InstrumentSettings
{
    private protected override Link Connect(CancellationToken cancellation)
    {
        if (Uri.CheckHostName(Host) == UriHostNameType.Unknown || Port is < 1 or > ushort.MaxValue)
        {
            throw new InputException($"'{Host}:{Port}' is no computer's name and port.");
        }

        return Link.Opened(
            $"The FieldTrip buffer at {Host}:{Port}",
            "Start the buffer and its acquisition first.",
            () =>
                new FieldTripLink(
                    IPAddress.TryParse(Host, out var address)
                        ? new IPEndPoint(address, Port)
                        : new DnsEndPoint(Host, Port),
                    cancellation
                )
        );
    }
}
