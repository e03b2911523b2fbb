using System.Globalization;
using System.IO.Ports;
using System.Text;
using System.Text.RegularExpressions;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>Describes a board on a serial port, and how it sends its samples.</summary>
public sealed partial record SerialSettings(string Port) : InstrumentSettings
{
    public int BaudRate { get; init; } = 115_200;

    /// <summary>
    /// This is sent to start the board. It may use <c>\r</c>, <c>\n</c> and <c>\xHH</c> for bytes that cannot be typed.
    /// </summary>
    public string StartCommand { get; init; } = "S";

    public string StopCommand { get; init; } = "";

    /// <summary>This is null if the board sends a line of numbers for each sample.</summary>
    public BinaryFrame? Frame { get; init; }

    /// <summary>
    /// This says which value of each sample, counted from 1, is the board's sample counter. The counter reveals lost
    /// samples.
    /// </summary>
    public int? CounterColumn { get; init; }

    /// <summary>The counter starts again from 0 when it would reach this.</summary>
    public long CounterWrap { get; init; } = 256;

    public static IReadOnlyList<string> Ports() => SerialPort.GetPortNames();

    /// <summary>Returns a command's bytes, with its escapes resolved.</summary>
    internal static byte[] BytesOf(string command) => Encoding.Latin1.GetBytes(Escape().Replace(command, Unescape));

    private static string Unescape(Match escape)
    {
        if (escape.Value[1] == 'x')
        {
            var code = int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            return ((char)code).ToString();
        }

        return escape.Value[1] switch
        {
            'r' => "\r",
            'n' => "\n",
            _ => "\\",
        };
    }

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

        return Link.Open(
            $"The serial port {Port}",
            "Check the cable, that no other program has it open, and the profile.",
            () => new SerialLink(this, cancellation)
        );
    }

    [GeneratedRegex(@"\\(r|n|\\|x[0-9a-fA-F]{2})")]
    private static partial Regex Escape();
}
