using System.Runtime.InteropServices;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.FieldTrip;

/// <summary>
/// Implements the read requests of the FieldTrip buffer protocol. Each returns null if the server refuses it.
/// </summary>
internal sealed class FieldTripClient(PeerStream peer)
{
    private const ushort ProtocolVersion = 1;
    private const ushort GetHeader = 0x201;
    private const ushort GetData = 0x202;
    private const ushort GetEvents = 0x203;
    private const ushort GetOk = 0x204;
    private const ushort WaitData = 0x402;
    private const ushort WaitOk = 0x404;
    private const int MaxReplyBytes = 64 << 20;
    private const uint NamesChunk = 1;
    private const uint ResolutionsChunk = 3;
    private const uint CharType = 0;
    private const uint Float64Type = 10;
    private const int MaxNumbersInLabel = 100;
    private const int MaxLabelLength = 1000;

    // A larger rate would overflow a decimal, and is refused later anyway.
    private const float MaxRateHz = 1e9f;

    public FieldTripHeader? Header() => Request(GetHeader, GetOk, [], ReadHeader);

    /// <summary>
    /// Returns the counts of samples and events as soon as either exceeds the given one, or at the time-out.
    /// </summary>
    public Counts? Wait(uint samples, uint events, uint milliseconds) =>
        Request(WaitData, WaitOk, [samples, events, milliseconds], reply => new Counts(
            Samples: reply.ReadUInt32(),
            Events: reply.ReadUInt32()
        ));

    public double[]? Samples(uint first, uint last, FieldTripHeader header) =>
        Request(GetData, GetOk, [first, last], reply =>
        {
            var channels = reply.ReadUInt32();
            var count = reply.ReadUInt32();
            var type = reply.ReadUInt32();
            var bytes = reply.ReadUInt32();
            var valueCount = (long)channels * count;
            var isAsRequested = channels == header.Names.Length && type == header.DataType && count == last - first + 1;
            if (!isAsRequested || bytes < valueCount * LayoutOf(type).Bytes)
            {
                throw new InvalidDataException("its samples do not fit its header");
            }

            var layout = LayoutOf(type);
            return layout.ReadAll(ReadBytes(reply, valueCount * layout.Bytes));
        });

    /// <summary>Returns events as markers whose onsets and durations are in samples.</summary>
    public List<Marker>? Events(uint first, uint last) => Request(GetEvents, GetOk, [first, last], ReadEvents);

    private static FieldTripHeader ReadHeader(BinaryReader reply)
    {
        var channels = reply.ReadUInt32();
        var samples = reply.ReadUInt32();
        var events = reply.ReadUInt32();
        var rateHz = reply.ReadSingle();
        var type = reply.ReadUInt32();

        // The size of the chunks is not needed, since they fill the rest of the reply.
        _ = reply.ReadUInt32();
        if (channels is 0 or > Link.MaxChannels || float.IsNaN(rateHz) || rateHz <= 0)
        {
            throw new InvalidDataException($"its header has {channels} channels at {rateHz} Hz");
        }

        var names = Enumerable.Repeat("", (int)channels).ToArray();
        var resolutions = Enumerable.Repeat(1.0, (int)channels).ToArray();
        while (HasMore(reply))
        {
            var kind = reply.ReadUInt32();
            var chunk = ReadBytes(reply, reply.ReadUInt32());
            if (kind == NamesChunk)
            {
                var listed = Encoding.UTF8.GetString(chunk).Split('\0');
                if (listed.Length >= channels)
                {
                    names = listed[..(int)channels];
                }
            }
            else if (kind == ResolutionsChunk && chunk.Length == sizeof(double) * channels)
            {
                var factors = LayoutOf(Float64Type).ReadAll(chunk);
                resolutions = Array.ConvertAll(factors, factor => double.IsNormal(factor) ? factor : 1);
            }
        }

        // Going through a decimal gives the shortest number that is this float, so 10.1 Hz is not 10.100000381.
        var roundedRateHz = (double)(decimal)Math.Min(rateHz, MaxRateHz);
        return new FieldTripHeader(samples, events, roundedRateHz, type, names, resolutions);
    }

    private static List<Marker> ReadEvents(BinaryReader reply)
    {
        var markers = new List<Marker>();
        while (HasMore(reply))
        {
            // An event has a type and a value. Each is an array, given by its data type and its length.
            var typeDataType = reply.ReadUInt32();
            var typeCount = reply.ReadUInt32();
            var valueDataType = reply.ReadUInt32();
            var valueCount = reply.ReadUInt32();
            var sample = reply.ReadInt32();
            var offset = reply.ReadInt32();
            var duration = reply.ReadInt32();
            var bodyBytes = ReadBytes(reply, reply.ReadUInt32());

            using var body = new BinaryReader(new MemoryStream(bodyBytes));
            var type = ReadAsText(body, typeDataType, typeCount);
            var value = ReadAsText(body, valueDataType, valueCount);
            var label = LabelOf(type, value, isText: valueDataType == CharType);
            markers.Add(new Marker((double)sample + offset, Math.Max(0, duration), label));
        }

        return markers;
    }

    /// <summary>Labels an event by its value. A number says too little alone, so it follows the event's type.</summary>
    private static string LabelOf(string type, string value, bool isText)
    {
        var typeAndValue = $"{type} {value}".Trim();
        if (typeAndValue.Length == 0)
        {
            return "event";
        }

        return isText && value.Length > 0 ? value : typeAndValue;
    }

    private static bool HasMore(BinaryReader reader) => reader.BaseStream.Position < reader.BaseStream.Length;

    private static byte[] ReadBytes(BinaryReader reader, long count)
    {
        if (count > reader.BaseStream.Length - reader.BaseStream.Position)
        {
            throw new EndOfStreamException();
        }

        return reader.ReadBytes((int)count);
    }

    private static string ReadAsText(BinaryReader body, uint type, uint count)
    {
        var bytes = ReadBytes(body, (long)count * LayoutOf(type).Bytes);
        var text =
            type == CharType
                ? Encoding.UTF8.GetString(bytes)
                : string.Join(' ', LayoutOf(type).ReadAll(bytes).Take(MaxNumbersInLabel));
        return string.Concat(text.Take(MaxLabelLength).Where(letter => !char.IsControl(letter)));
    }

    /// <summary>Returns the layout for one of the protocol's data type codes.</summary>
    private static BinaryValue LayoutOf(uint type) =>
        type switch
        {
            CharType or 1 => new(ValueKind.UnsignedInteger, 1),
            2 => new(ValueKind.UnsignedInteger, 2),
            3 => new(ValueKind.UnsignedInteger, 4),
            4 => new(ValueKind.UnsignedInteger, 8),
            5 => new(ValueKind.SignedInteger, 1),
            6 => new(ValueKind.SignedInteger, 2),
            7 => new(ValueKind.SignedInteger, 4),
            8 => new(ValueKind.SignedInteger, 8),
            9 => new(ValueKind.Real, 4),
            Float64Type => new(ValueKind.Real, 8),
            _ => throw new InvalidDataException($"it uses the unknown data type {type}"),
        };

    /// <summary>Sends a command and reads its reply. Returns null if the server refuses.</summary>
    private T? Request<T>(ushort command, ushort success, uint[] arguments, Func<BinaryReader, T> read)
        where T : class
    {
        // A message starts with the version and the command, 16 bits each, and then its body's length in bytes.
        var versionAndCommand = ProtocolVersion | ((uint)command << 16);
        var argumentBytes = sizeof(uint) * (uint)arguments.Length;
        peer.Stream.Write(MemoryMarshal.AsBytes<uint>([versionAndCommand, argumentBytes, .. arguments]));

        var prefix = MemoryMarshal.Read<ulong>(peer.Take(sizeof(ulong)));
        var version = (ushort)prefix;
        var answer = (ushort)(prefix >> 16);
        var length = prefix >> 32;
        if (version == ProtocolVersion && length > MaxReplyBytes)
        {
            throw new InvalidDataException($"it announced a reply of {length} bytes");
        }

        // The protocol numbers each error reply one after its success reply.
        var refusal = success + 1;
        if (version != ProtocolVersion || (answer != success && answer != refusal))
        {
            throw new InvalidDataException("its answer is not a FieldTrip buffer's");
        }

        using var reply = new BinaryReader(new MemoryStream(peer.Take((int)length).ToArray()));
        try
        {
            return answer == success ? read(reply) : null;
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("its reply is shorter than it says");
        }
    }

    /// <summary>Says how many samples and events have ever been written to the buffer.</summary>
    public sealed record Counts(uint Samples, uint Events);
}
