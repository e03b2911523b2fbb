using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Answers one receiver's request, and writes samples in the protocol that it asked for.</summary>
internal sealed class LslFeedWriter(Stream output, LslInfo info, bool isLegacy)
{
    /// <summary>Protocol 100 opens with this byte, as Boost's portable archives do.</summary>
    public const byte LegacyArchiveMark = 0x7F;
    private const int LegacyProtocol = 100;
    private const int CurrentProtocol = 110;
    private const int FirstUnsupportedProtocol = 200;
    private const byte LegacyArchiveVersion = 9;
    private const string VersionedFeedPrefix = "LSL:streamfeed/";
    private readonly BinaryValue? _value = info.Value;

    /// <summary>Answers a request. Returns the writer for its samples, or null if it wants none.</summary>
    public static LslFeedWriter? Answer(PeerStream request, Stream output, LslInfo info)
    {
        switch (request.Line().Split(' ', 2, StringSplitOptions.TrimEntries))
        {
            case ["LSL:fullinfo"]:
                Send(output, info.ToXml(isFull: true));
                return null;
            case ["LSL:shortinfo"]:
                Send(output, LslResponder.Matches(info, request.Line()) ? info.ToXml(isFull: false) : "");
                return null;
            case ["LSL:streamfeed"]:
                var bufferLength = request.Line().Split(' ')[0];
                return new LslFeedWriter(output, info, isLegacy: true).WriteOpening(bufferLength);
            case [var command, .. var rest] when VersionOf(command) is { } version:
                return AnswerFeed(LslFeed.ReadHeaders(request), version, rest.FirstOrDefault(), output, info);
            default:
                return null;
        }
    }

    public void Write(LslSample sample)
    {
        if (double.IsNaN(sample.Stamp))
        {
            WriteBits(LslSample.DeducedStampTag, 1);
        }
        else
        {
            WriteBits(LslSample.SentStampTag, 1);
            WriteBits(BitConverter.DoubleToUInt64Bits(sample.Stamp), sizeof(double));
        }

        foreach (var number in sample.Numbers)
        {
            var value = _value!.Value;
            var isNegative = value.Kind == ValueKind.SignedInteger && number < 0;
            WriteBits(value.ToBits(number), value.Bytes, isNegative);
        }

        foreach (var text in sample.Texts)
        {
            WriteText(text);
        }
    }

    private static void Send(Stream output, string text) => output.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Returns the protocol version in a command such as <c>LSL:streamfeed/110</c>, or else null.</summary>
    private static int? VersionOf(string command)
    {
        if (!command.StartsWith(VersionedFeedPrefix, StringComparison.Ordinal))
        {
            return null;
        }

        var digits = command.AsSpan(VersionedFeedPrefix.Length);
        return int.TryParse(digits, CultureInfo.InvariantCulture, out var version) ? version : null;
    }

    private static LslFeedWriter? AnswerFeed(
        Dictionary<string, string> headers,
        int version,
        string? uid,
        Stream output,
        LslInfo info
    )
    {
        if (version >= FirstUnsupportedProtocol)
        {
            Send(output, "LSL/110 505 Version not supported");
            return null;
        }

        if (!string.IsNullOrEmpty(uid) && uid != info.Uid)
        {
            Send(output, "LSL/110 404 Not found");
            return null;
        }

        var hasOtherValueSize =
            info.Value is { } value && headers.TryGetValue("value-size", out var size) && size != $"{value.Bytes}";
        var isLegacy =
            version < CurrentProtocol
            || headers.GetValueOrDefault("protocol-version") == "100"
            || headers.GetValueOrDefault("has-ieee754-floats") == "0"
            || hasOtherValueSize;
        var lacksSubnormals =
            info.Value?.Kind == ValueKind.Real && headers.GetValueOrDefault("supports-subnormals") == "0";
        var suppressSubnormals = lacksSubnormals ? 1 : 0;
        var protocol = isLegacy ? LegacyProtocol : CurrentProtocol;
        Send(
            output,
            $"LSL/110 200 OK\r\nUID: {info.Uid}\r\nByte-Order: 1234\r\n"
                + $"Suppress-Subnormals: {suppressSubnormals}\r\nData-Protocol-Version: {protocol}\r\n\r\n"
        );

        var bufferLength = headers.GetValueOrDefault("max-buffer-length", "0");
        return new LslFeedWriter(output, info, isLegacy).WriteOpening(bufferLength);
    }

    /// <summary>
    /// Writes the feed's opening. Returns null if the receiver has no buffer, and so wants no samples.
    /// </summary>
    private LslFeedWriter? WriteOpening(string bufferLength)
    {
        if (isLegacy)
        {
            output.Write([LegacyArchiveMark, 1, LegacyArchiveVersion]);
            WriteText(info.ToXml(isFull: false));
            output.Write([0, 0]);
        }

        foreach (var sample in info.TestSamples())
        {
            Write(sample);
        }
        return bufferLength == "0" ? null : this;
    }

    private void WriteText(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var width = bytes.Length <= byte.MaxValue ? sizeof(byte) : sizeof(uint);
        if (!isLegacy)
        {
            output.WriteByte((byte)width);
        }
        WriteBits((ulong)bytes.Length, width);
        output.Write(bytes);
    }

    private void WriteBits(ulong bits, int width, bool isNegative = false)
    {
        if (isLegacy)
        {
            // Protocol 100 writes a byte count, negated for a negative number, and then only the significant bytes.
            var magnitude = isNegative ? ~bits : bits;
            var significantBits = 64 - (int)ulong.LeadingZeroCount(magnitude);
            var significantBytes = (significantBits + 7) / 8;
            width = isNegative ? Math.Max(1, significantBytes) : significantBytes;
            output.WriteByte((byte)(isNegative ? -width : width));
        }

        Span<byte> bytes = stackalloc byte[8];
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, bits);
        output.Write(bytes[..width]);
    }
}
