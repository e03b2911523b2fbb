using System.Globalization;
using System.IO.Ports;
using System.Text;
using System.Text.RegularExpressions;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>A fixed frame: the sync bytes, the values, and bytes to pass over.</summary>
/// <param name="Sync">In hexadecimal, such as <c>A5 5A</c>.</param>
public sealed record BinaryFrame(
    string Sync = "A5 5A",
    int ValueCount = 8,
    int ValueBytes = 2,
    ValueKind Kind = ValueKind.SignedInteger,
    bool IsBigEndian = false,
    int TrailingBytes = 0
);

/// <summary>The profile of a board on a serial port.</summary>
public sealed partial record SerialSettings(string Port) : InstrumentSettings
{
    public int BaudRate { get; init; } = 115_200;

    /// <summary>With <c>\r</c>, <c>\n</c> and <c>\xHH</c> for bytes that cannot be typed.</summary>
    public string StartCommand { get; init; } = "S";

    public string StopCommand { get; init; } = "";

    /// <summary>Null for a line of numbers per sample.</summary>
    public BinaryFrame? Frame { get; init; }

    /// <summary>The value, from 1, that counts the samples, so that a lost one shows.</summary>
    public int? CounterColumn { get; init; }

    /// <summary>The counter starts again from 0 when it would reach this.</summary>
    public long CounterWrap { get; init; } = 256;

    internal static IReadOnlyList<string> Ports() => SerialPort.GetPortNames();

    internal static byte[] BytesOf(string command) =>
        Encoding.Latin1.GetBytes(
            Escape()
                .Replace(command, escape => escape.Value[1] switch
                    {
                        'r' => "\r",
                        'n' => "\n",
                        'x' =>
                            $"{(char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}",
                        _ => "\\",
                    })
        );

    private protected override Link Connect(CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(Port))
        {
            throw new InputException("Name the serial port, such as COM3 or /dev/ttyUSB0.");
        }

        if (BaudRate is < 50 or > 12_000_000)
        {
            throw new InputException($"The baud rate must be from 50 to 12,000,000, not {BaudRate}.");
        }

        if (CounterWrap < 2)
        {
            throw new InputException($"The counter cannot wrap at {CounterWrap}.");
        }

        return Link.Opened(
            $"The serial port {Port}",
            "Check the cable, that no other program has it open, and the profile.",
            () => new SerialLink(this, cancellation)
        );
    }

    [GeneratedRegex(@"\\(r|n|\\|x[0-9a-fA-F]{2})")]
    private static partial Regex Escape();
}
