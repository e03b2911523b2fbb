using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Reads a stream's samples, in protocol 110 or 100.</summary>
internal sealed class LslFeed
{
    private const int LongestText = 1 << 20;
    private const int MostHeaders = 100;

    private readonly Wire _wire;
    private readonly LslInfo _info;
    private readonly BinaryValue? _value;
    private readonly bool _isLegacy;
    private readonly bool _isBigEndian;
    private readonly double _smallestNormal;
    private double _latestStamp;

    /// <summary>Takes the answer to <see cref="Request"/>, up to the first real sample.</summary>
    public LslFeed(Wire wire, LslInfo info)
    {
        _wire = wire;
        _info = info;
        var headers = info.Version < 1.1 ? [] : ReadReply();
        _isLegacy = headers.GetValueOrDefault("data-protocol-version", "100") == "100";
        _isBigEndian = headers.GetValueOrDefault("byte-order") == "4321";
        _smallestNormal =
            headers.GetValueOrDefault("suppress-subnormals") != "1" ? 0
            : info.Format == "float32" ? 1.17549435e-38
            : 2.2250738585072014e-308;
        _value = info.Value is { } value ? value with { IsBigEndian = _isBigEndian } : null;
        if (headers.GetValueOrDefault("uid", info.Uid) != info.Uid || (_isLegacy && ReadLegacyOpening() != info.Uid))
        {
            throw new InvalidDataException("another stream answered in its place");
        }

        if (
            !info.TestSamples()
                .All(expected =>
                    Next() is var sent
                    && sent.Stamp == expected.Stamp
                    && sent.Numbers.SequenceEqual(expected.Numbers)
                    && sent.Texts.SequenceEqual(expected.Texts)
                )
        )
        {
            throw new InvalidDataException("its test samples are wrong");
        }

        _latestStamp = 0;
        HasStamp = false;
    }

    /// <summary>False until the sender has given a time. One that is joined within a chunk starts with deduced ones, counted from 0.</summary>
    public bool HasStamp { get; private set; }

    public static string Request(LslInfo info)
    {
        var bufferLength = (int)Math.Clamp(360 * (info.RateHz == 0 ? 100 : info.RateHz), 2, 4e6);
        return info.Version < 1.1
            ? $"LSL:streamfeed\r\n{bufferLength} 0\r\n"
            : string.Join(
                "\r\n",
                $"LSL:streamfeed/110 {info.Uid}",
                "Native-Byte-Order: 1234",
                "Endian-Performance: 0",
                "Has-IEEE754-Floats: 1",
                $"Supports-Subnormals: {(info.Value?.Kind == ValueKind.Real ? 1 : 0)}",
                $"Value-Size: {info.Value?.Bytes ?? 32}",
                "Data-Protocol-Version: 110",
                $"Max-Buffer-Length: {bufferLength}",
                "Max-Chunk-Length: 0",
                $"Hostname: {info.Hostname}",
                $"Source-Id: {info.SourceId}",
                $"Session-Id: {info.SessionId}",
                "\r\n"
            );
    }

    /// <summary>Up to the blank line. As in liblsl, all is lower case and a semicolon ends a line.</summary>
    public static Dictionary<string, string> ReadHeaders(Wire wire)
    {
        var headers = new Dictionary<string, string>();
        for (var count = 0; wire.Line() is { Length: > 0 } line; count++)
        {
            if (
                (count < MostHeaders ? line : throw new InvalidDataException("its headers have no end"))
                    .ToLowerInvariant()
                    .Split(';')[0]
                    .Split(':', 2, StringSplitOptions.TrimEntries)
                is [var key, var value]
            )
            {
                headers[key] = value;
            }
        }

        return headers;
    }

    public LslSample Next()
    {
        var stamp = (_isLegacy ? Varying() : _wire.Take(1)[0]) switch
        {
            1 => -1,
            2 => Number(new BinaryValue(ValueKind.Real, 8, _isBigEndian)),
            _ => throw new InvalidDataException("it sent something that is no sample"),
        };
        _latestStamp =
            stamp == -1 ? _latestStamp + (_info.RateHz > 0 ? 1 / _info.RateHz : 0)
            : Math.Abs(stamp) < 1e15 ? stamp
            : throw new InvalidDataException("it sent a timestamp that is no time");
        var sample = _value is { } value
            ? new LslSample(_latestStamp, Numbers(value), [])
            : new LslSample(_latestStamp, [], [.. Enumerable.Range(0, _info.ChannelCount).Select(_ => Text())]);

        // Not sooner: while the values are awaited, earlier samples would be handed on with their deduced stamps.
        HasStamp |= stamp != -1;
        return sample;
    }

    private double[] Numbers(BinaryValue value)
    {
        var numbers = _isLegacy
            ? [.. Enumerable.Range(0, _info.ChannelCount).Select(_ => Number(value))]
            : value.ReadAll(_wire.Take(_info.ChannelCount * value.Bytes));
        return _smallestNormal == 0
            ? numbers
            : Array.ConvertAll(numbers, number => Math.Abs(number) < _smallestNormal ? number * 0 : number);
    }

    private Dictionary<string, string> ReadReply() =>
        _wire.Line().Split(' ', 3) switch
        {
            [var protocol, "200", _] when protocol.StartsWith("LSL/", StringComparison.Ordinal) => ReadHeaders(_wire),
            [_, "404", _] => throw new InvalidDataException("the stream is no longer there"),
            [_, "505", _] => throw new InvalidDataException("it does not speak LSL's protocol 110"),
            _ => throw new InvalidDataException("its answer is not LSL"),
        };

    private string ReadLegacyOpening()
    {
        if (_wire.Take(1)[0] != 0x7F || Varying() <= 0)
        {
            throw new InvalidDataException("its answer is not LSL");
        }

        var uid = LslInfo.Parse(Text()).Uid;
        _wire.Take(2);
        return uid;
    }

    private double Number(BinaryValue value) =>
        _isLegacy ? value.FromBits(Varying()) : value.Read(_wire.Take(value.Bytes));

    private string Text()
    {
        var length =
            _isLegacy ? Varying()
            : _wire.Take(1)[0] is (1 or 2 or 4 or 8) and var width
                ? new BinaryValue(ValueKind.UnsignedInteger, width, _isBigEndian).Bits(_wire.Take(width))
            : throw new InvalidDataException("it sent something that is no text");
        if (length > LongestText)
        {
            throw new InvalidDataException($"it announced a text of {length} bytes");
        }

        return Encoding.UTF8.GetString(_wire.Take((int)length));
    }

    /// <summary>Protocol 100's integer: a count whose sign is the value's, then that many low bytes.</summary>
    private ulong Varying()
    {
        int count = (sbyte)_wire.Take(1)[0];
        if (Math.Abs(count) > 8)
        {
            throw new InvalidDataException("it sent something that is no number");
        }

        var width = Math.Abs(count);
        return new BinaryValue(ValueKind.UnsignedInteger, width).Bits(_wire.Take(width))
            | (count < 0 && width < 8 ? ulong.MaxValue << (8 * width) : 0);
    }
}
