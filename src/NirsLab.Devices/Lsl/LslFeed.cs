using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Reads a stream's samples, in protocol 110 or 100.</summary>
internal sealed class LslFeed
{
    private const int MaxTextBytes = 1 << 20;
    private const int MaxHeaders = 100;
    private const string BigEndianByteOrder = "4321";
    private const double SmallestNormalSingle = 1.17549435e-38;
    private const double SmallestNormalDouble = 2.2250738585072014e-308;

    // This stamp means "one period after the sample before".
    private const double DeducedStamp = -1;

    // The sender is asked to buffer as much as liblsl's inlets ask for by default.
    private const double BufferSeconds = 360;
    private const double AssumedIrregularRateHz = 100;
    private const double MaxBufferSamples = 4e6;
    private const int TextValueSize = 32;

    private readonly PeerStream _peer;
    private readonly LslInfo _info;
    private readonly BinaryValue? _layout;
    private readonly bool _isLegacy;
    private readonly bool _isBigEndian;
    private readonly double _smallestNormal;
    private double _latestStamp;

    /// <summary>Reads the sender's answer to <see cref="Request"/>, up to the first real sample.</summary>
    public LslFeed(PeerStream peer, LslInfo info)
    {
        _peer = peer;
        _info = info;

        // A sender before version 1.1 speaks only protocol 100, which has no headers.
        var headers = info.Version < 1.1 ? [] : ReadReply();
        _isLegacy = headers.GetValueOrDefault("data-protocol-version", "100") == "100";
        _isBigEndian = headers.GetValueOrDefault("byte-order") == BigEndianByteOrder;
        if (headers.GetValueOrDefault("suppress-subnormals") == "1")
        {
            _smallestNormal = info.Format == "float32" ? SmallestNormalSingle : SmallestNormalDouble;
        }

        _layout = info.Value is { } value ? value with { IsBigEndian = _isBigEndian } : null;
        var namesOtherStream = headers.GetValueOrDefault("uid", info.Uid) != info.Uid;
        if (namesOtherStream || (_isLegacy && ReadLegacyOpening() != info.Uid))
        {
            throw new InvalidDataException("another stream answered in its place");
        }

        foreach (var expected in info.TestSamples())
        {
            var sent = Next();
            var isAsExpected =
                sent.Stamp == expected.Stamp
                && sent.Numbers.SequenceEqual(expected.Numbers)
                && sent.Texts.SequenceEqual(expected.Texts);
            if (!isAsExpected)
            {
                throw new InvalidDataException("its test samples are wrong");
            }
        }

        _latestStamp = 0;
        HasStamp = false;
    }

    /// <summary>
    /// This is false until the sender has sent a timestamp. A receiver that joins in the middle of a chunk first gets
    /// deduced stamps, counted from 0.
    /// </summary>
    public bool HasStamp { get; private set; }

    public static string Request(LslInfo info)
    {
        var rateHz = info.RateHz == 0 ? AssumedIrregularRateHz : info.RateHz;
        var bufferLength = (int)Math.Clamp(BufferSeconds * rateHz, 2, MaxBufferSamples);
        if (info.Version < 1.1)
        {
            return $"LSL:streamfeed\r\n{bufferLength} 0\r\n";
        }

        var supportsSubnormals = info.Value?.Kind == ValueKind.Real ? 1 : 0;
        return string.Join(
            "\r\n",
            $"LSL:streamfeed/110 {info.Uid}",
            "Native-Byte-Order: 1234",
            "Endian-Performance: 0",
            "Has-IEEE754-Floats: 1",
            $"Supports-Subnormals: {supportsSubnormals}",
            $"Value-Size: {info.Value?.Bytes ?? TextValueSize}",
            "Data-Protocol-Version: 110",
            $"Max-Buffer-Length: {bufferLength}",
            "Max-Chunk-Length: 0",
            $"Hostname: {info.Hostname}",
            $"Source-Id: {info.SourceId}",
            $"Session-Id: {info.SessionId}",
            "\r\n"
        );
    }

    /// <summary>
    /// Reads headers up to the blank line. As in liblsl, they are lower-cased, and a semicolon starts a comment.
    /// </summary>
    public static Dictionary<string, string> ReadHeaders(PeerStream peer)
    {
        var headers = new Dictionary<string, string>();
        for (var count = 0; peer.Line() is { Length: > 0 } line; count++)
        {
            if (count >= MaxHeaders)
            {
                throw new InvalidDataException("its headers have no end");
            }

            var withoutComment = line.ToLowerInvariant().Split(';')[0];
            if (withoutComment.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                headers[key] = value;
            }
        }

        return headers;
    }

    /// <summary>Blocks until the next sample has arrived, and returns it.</summary>
    public LslSample Next()
    {
        var stamp = ReadStamp();
        if (stamp != DeducedStamp)
        {
            _latestStamp = stamp;
        }
        else if (_info.RateHz > 0)
        {
            _latestStamp += 1 / _info.RateHz;
        }

        var sample = _layout is { } value
            ? new LslSample(_latestStamp, ReadNumbers(value), Texts: [])
            : new LslSample(_latestStamp, Numbers: [], ReadTexts());

        // This is set only after the values are read. Reading them can pass on earlier samples, which must not go out
        // with deduced stamps.
        HasStamp |= stamp != DeducedStamp;
        return sample;
    }

    private double ReadStamp()
    {
        var tag = _isLegacy ? ReadVariableInteger() : _peer.Take(1)[0];
        if (tag == LslSample.DeducedStampTag)
        {
            return DeducedStamp;
        }

        if (tag != LslSample.SentStampTag)
        {
            throw new InvalidDataException("it sent something that is no sample");
        }

        var stamp = ReadNumber(new BinaryValue(ValueKind.Real, sizeof(double), _isBigEndian));
        var isPlausibleTime = Math.Abs(stamp) < LslSample.MaxStamp;
        if (!isPlausibleTime)
        {
            throw new InvalidDataException("it sent a timestamp that is no time");
        }

        return stamp;
    }

    private string[] ReadTexts() => [.. Enumerable.Range(0, _info.ChannelCount).Select(_ => ReadText())];

    private ulong ReadTextLength()
    {
        if (_isLegacy)
        {
            return ReadVariableInteger();
        }

        var width = _peer.Take(1)[0];
        if (width is not (1 or 2 or 4 or 8))
        {
            throw new InvalidDataException("it sent something that is no text");
        }

        return new BinaryValue(ValueKind.UnsignedInteger, width, _isBigEndian).Bits(_peer.Take(width));
    }

    private double[] ReadNumbers(BinaryValue value)
    {
        var numbers = _isLegacy
            ? [.. Enumerable.Range(0, _info.ChannelCount).Select(_ => ReadNumber(value))]
            : value.ReadAll(_peer.Take(_info.ChannelCount * value.Bytes));
        if (_smallestNormal == 0)
        {
            return numbers;
        }

        // Multiplying by zero keeps a subnormal's sign.
        return Array.ConvertAll(numbers, number => Math.Abs(number) < _smallestNormal ? number * 0 : number);
    }

    private Dictionary<string, string> ReadReply() =>
        _peer.Line().Split(' ', 3) switch
        {
            [var protocol, "200", _] when protocol.StartsWith("LSL/", StringComparison.Ordinal) => ReadHeaders(_peer),
            [_, "404", _] => throw new InvalidDataException("the stream is no longer there"),
            [_, "505", _] => throw new InvalidDataException("it does not speak LSL's protocol 110"),
            _ => throw new InvalidDataException("its answer is not LSL"),
        };

    /// <summary>Reads the opening of a feed in protocol 100, and returns the stream's UID.</summary>
    private string ReadLegacyOpening()
    {
        if (_peer.Take(1)[0] != LslFeedWriter.LegacyArchiveMark || ReadVariableInteger() <= 0)
        {
            throw new InvalidDataException("its answer is not LSL");
        }

        var uid = LslInfo.Parse(ReadText()).Uid;

        // The opening ends with two bytes that carry nothing we need.
        _peer.Take(2);
        return uid;
    }

    private double ReadNumber(BinaryValue value) =>
        _isLegacy ? value.FromBits(ReadVariableInteger()) : value.Read(_peer.Take(value.Bytes));

    private string ReadText()
    {
        var length = ReadTextLength();
        if (length > MaxTextBytes)
        {
            throw new InvalidDataException($"it announced a text of {length} bytes");
        }

        return Encoding.UTF8.GetString(_peer.Take((int)length));
    }

    /// <summary>
    /// Reads an integer of protocol 100: a byte count that carries the value's sign, and then that many low bytes.
    /// </summary>
    private ulong ReadVariableInteger()
    {
        int count = (sbyte)_peer.Take(1)[0];
        if (Math.Abs(count) > 8)
        {
            throw new InvalidDataException("it sent something that is no number");
        }

        var width = Math.Abs(count);
        var lowBits = new BinaryValue(ValueKind.UnsignedInteger, width).Bits(_peer.Take(width));
        var signBits = count < 0 && width < 8 ? ulong.MaxValue << (8 * width) : 0;
        return lowBits | signBits;
    }
}
