using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>Describes the driver for a board on a serial port.</summary>
internal sealed class SerialDriver : InstrumentDriver<SerialSettings>
{
    public override string Name => "serial";

    public override string Title => "Serial board";

    public override DeviceSettings Starter => new SerialSettings("");

    public override string Syntax => "serial:PORT";

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("Port", device => device.Port, (device, port) => device with { Port = port.Trim() }) with
            {
                IsWide = true,
                Placeholder = "COM3 or /dev/ttyUSB0",
            },
            Field("Baud rate", device => device.BaudRate, (device, rate) => device with { BaudRate = rate }),
            Field(
                "Start command",
                device => device.StartCommand,
                (device, text) => device with { StartCommand = text }
            ) with
            {
                Placeholder = @"Such as S\r\n",
            },
            Field(
                "Stop command",
                device => device.StopCommand,
                (device, text) => device with { StopCommand = text }
            ) with
            {
                Placeholder = "None",
            },
        ];

    protected override bool StatesItsRate => false;

    public override DeviceSettings? Parse(string? argument) =>
        string.IsNullOrEmpty(argument) ? null : new SerialSettings(argument);

    protected override string SummaryOf(SerialSettings settings) => $"{Title} on {settings.Port}";
}
