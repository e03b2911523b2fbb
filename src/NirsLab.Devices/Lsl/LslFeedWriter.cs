using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Answers one receiver's request, and writes samples in the protocol that it asked for.</summary>
internal sealed class LslFeedWriter(Stream output, LslInfo info, bool isLegacy)
{
    private readonly BinaryValue? _value = info.Value;

    /// <summary>Null when the request wants no samples, and is done with.</summary>
    public static LslFeedWriter? Answer(Wire request, Stream output, LslInfo info)
    {
        void Say(string text) => output.Write(Encoding.UTF8.GetBytes(text));
        switch (request.Line().Split(' ', 2, StringSplitOptions.TrimEntries))
        {
            case ["LSL:fullinfo"]:
                Say(info.ToXml(isFull: true));
                return null;
            case ["LSL:shortinfo"]:
                Say(LslResponder.Matches(info, request.Line()) ? info.ToXml(isFull: false) : "");
                return null;
            case ["LSL:streamfeed"]:
                return new LslFeedWriter(output, info, isLegacy: true).Opened(request.Line().Split(' ')[0]);
            case [var feed, .. var uid]
                when feed.StartsWith("LSL:streamfeed/", StringComparison.Ordinal)
                    && int.TryParse(feed.AsSpan(15), CultureInfo.InvariantCulture, out var version):
                var headers = LslFeed.ReadHeaders(request);
                if (version >= 200 || (uid is [{ Length: > 0 } named] && named != info.Uid))
                {
                    Say(version >= 200 ? "LSL/110 505 Version not supported" : "LSL/110 404 Not found");
                    return null;
                }

                var isLegacy =
                    version < 110
                    || headers.GetValueOrDefault("protocol-version") == "100"
                    || headers.GetValueOrDefault("has-ieee754-floats") == "0"
                    || (
                        info.Value is { Bytes: var bytes }
                        && headers.GetValueOrDefault("value-size", $"{bytes}") != $"{bytes}"
                    );
                var suppresses =
                    info.Value?.Kind == ValueKind.Real && headers.GetValueOrDefault("supports-subnormals") == "0";
                Say(
                    $"LSL/110 200 OK\r\nUID: {info.Uid}\r\nByte-Order: 1234\r\nSuppress-Subnormals: {(suppresses ? 1 : 0)}\r\nData-Protocol-Version: {(isLegacy ? 100 : 110)}\r\n\r\n"
                );
                return new LslFeedWriter(output, info, isLegacy).Opened(
                    headers.GetValueOrDefault("max-buffer-length", "0")
                );
            default:
                return null;
        }
    }

    public void Write(LslSample sample)
    {
        WriteBits(double.IsNaN(sample.Stamp) ? 1UL : 2, 1);
        if (!double.IsNaN(sample.Stamp))
        {
            WriteBits(BitConverter.DoubleToUInt64Bits(sample.Stamp), 8);
        }

        foreach (var number in sample.Numbers)
        {
            WriteBits(
                _value!.Value.ToBits(number),
                _value.Value.Bytes,
                isNegative: _value.Value.Kind == ValueKind.SignedInteger && number < 0
            );
        }

        Array.ForEach(sample.Texts, WriteText);
    }

    private LslFeedWriter? Opened(string bufferLength)
    {
        if (isLegacy)
        {
            output.Write([0x7F, 1, 9]);
            WriteText(info.ToXml(isFull: false));
            output.Write([0, 0]);
        }

        info.TestSamples().ToList().ForEach(Write);
        return bufferLength == "0" ? null : this;
    }

    private void WriteText(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var width = bytes.Length <= byte.MaxValue ? 1 : 4;
        output.Write(isLegacy ? [] : [(byte)width]);
        WriteBits((ulong)bytes.Length, width);
        output.Write(bytes);
    }

    private void WriteBits(ulong bits, int width, bool isNegative = false)
    {
        if (isLegacy)
        {
            width = Math.Max(isNegative ? 1 : 0, (71 - (int)ulong.LeadingZeroCount(isNegative ? ~bits : bits)) / 8);
            output.WriteByte((byte)(isNegative ? -width : width));
        }

        Span<byte> bytes = stackalloc byte[8];
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, bits);
        output.Write(bytes[..width]);
    }
}
