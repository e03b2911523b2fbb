using System.Globalization;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.FieldTrip;

/// <summary>Describes the driver for a FieldTrip buffer.</summary>
internal sealed class FieldTripDriver : InstrumentDriver<FieldTripSettings>
{
    public override string Name => "fieldtrip";

    public override string Title => "FieldTrip buffer";

    public override DeviceSettings Starter => new FieldTripSettings();

    public override string Syntax => "fieldtrip:HOST:PORT";

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("Computer", device => device.Host, (device, host) => device with { Host = host.Trim() }) with
            {
                IsWide = true,
            },
            Field("Port", device => device.Port, (device, port) => device with { Port = port }),
        ];

    public override DeviceSettings? Parse(string? argument)
    {
        // An IPv6 address has colons of its own, so the port follows the last one.
        var address = argument ?? "";
        var colon = address.LastIndexOf(':');
        if (colon <= 0 || !int.TryParse(address[(colon + 1)..], CultureInfo.InvariantCulture, out var port))
        {
            return null;
        }

        return new FieldTripSettings(address[..colon], port);
    }
}
