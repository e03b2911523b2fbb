using System.Runtime.InteropServices;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.FieldTrip;

/// <param name="Samples">With <paramref name="Events"/>, how many have ever been written.</param>
/// <param name="Resolutions">Physical units per stored one.</param>
internal sealed record FieldTripHeader(
    uint Samples,
    uint Events,
    double RateHz,
    uint DataType,
    string[] Names,
    double[] Resolutions
);

/// <summary>The reading half of the FieldTrip buffer protocol. Each call gives null where the server refuses.</summary>
internal sealed class FieldTripClient(Wire wire)
{
    private const ushort GetHeader = 0x201,
        GetData = 0x202,
        GetEvents = 0x203,
        GetOk = 0x204,
        WaitData = 0x402,
        WaitOk = 0x404;
    private const int LongestReply = 64 << 20;
    private const uint NamesChunk = 1,
        ResolutionsChunk = 3;

    public FieldTripHeader? Header() => Ask(GetHeader, GetOk, [], reply =>
        {
            var (channels, samples, events, rateHz, type, _) = (
                reply.ReadUInt32(),
                reply.ReadUInt32(),
                reply.ReadUInt32(),
                reply.ReadSingle(),
                reply.ReadUInt32(),
                reply.ReadUInt32()
            );
            if (channels is 0 or > Link.MostChannels || !(rateHz > 0))
            {
                throw new InvalidDataException($"its header has {channels} channels at {rateHz} Hz");
            }

            var names = Enumerable.Repeat("", (int)channels).ToArray();
            var resolutions = Enumerable.Repeat(1.0, (int)channels).ToArray();
            while (HasMore(reply))
            {
                var kind = reply.ReadUInt32();
                var chunk = Bytes(reply, reply.ReadUInt32());
                names =
                    kind == NamesChunk
                    && Encoding.UTF8.GetString(chunk).Split('\0') is var listed
                    && listed.Length >= channels
                        ? listed[..(int)channels]
                        : names;
                resolutions =
                    kind == ResolutionsChunk && chunk.Length == 8 * channels
                        ? Array.ConvertAll(ValueOf(10).ReadAll(chunk), factor => double.IsNormal(factor) ? factor : 1)
                        : resolutions;
            }

            // The shortest decimal that is this float, so that 10.1 Hz is not 10.100000381.
            return new FieldTripHeader(
                samples,
                events,
                (double)(decimal)Math.Min(rateHz, 1e9f),
                type,
                names,
                resolutions
            );
        });

    /// <summary>The counts, as soon as either exceeds these, or at the time-out.</summary>
    public Tuple<uint, uint>? Wait(uint samples, uint events, uint milliseconds) =>
        Ask(WaitData, WaitOk, [samples, events, milliseconds], reply =>
            Tuple.Create(reply.ReadUInt32(), reply.ReadUInt32())
        );

    public double[]? Samples(uint first, uint last, FieldTripHeader header) =>
        Ask(GetData, GetOk, [first, last], reply =>
        {
            var channels = reply.ReadUInt32();
            var count = reply.ReadUInt32();
            var type = reply.ReadUInt32();
            var bytes = reply.ReadUInt32();
            if (
                channels != header.Names.Length
                || type != header.DataType
                || count != last - first + 1
                || bytes < (long)channels * count * ValueOf(type).Bytes
            )
            {
                throw new InvalidDataException("its samples do not fit its header");
            }

            return ValueOf(type).ReadAll(Bytes(reply, (long)channels * count * ValueOf(type).Bytes));
        });

    /// <summary>Onsets and durations are in samples. The label is the value, after the type if that is a number's.</summary>
    public List<Marker>? Events(uint first, uint last) => Ask(GetEvents, GetOk, [first, last], reply =>
        {
            var markers = new List<Marker>();
            while (HasMore(reply))
            {
                var typeType = reply.ReadUInt32();
                var typeCount = reply.ReadUInt32();
                var valueType = reply.ReadUInt32();
                var valueCount = reply.ReadUInt32();
                var sample = reply.ReadInt32();
                var offset = reply.ReadInt32();
                var duration = reply.ReadInt32();
                using var body = new BinaryReader(new MemoryStream(Bytes(reply, reply.ReadUInt32())));
                var type = Words(body, typeType, typeCount);
                var value = Words(body, valueType, valueCount);
                markers.Add(
                    new Marker(
                        (double)sample + offset,
                        Math.Max(0, duration),
                        $"{type} {value}".Trim() is { Length: > 0 } both
                            ? valueType == 0 && value.Length > 0
                                ? value
                                : both
                            : "event"
                    )
                );
            }

            return markers;
        });

    private static bool HasMore(BinaryReader reader) => reader.BaseStream.Position < reader.BaseStream.Length;

    private static byte[] Bytes(BinaryReader reader, long count)
    {
        if (count > reader.BaseStream.Length - reader.BaseStream.Position)
        {
            throw new EndOfStreamException();
        }

        return reader.ReadBytes((int)count);
    }

    private static string Words(BinaryReader body, uint type, uint count)
    {
        var bytes = Bytes(body, (long)count * ValueOf(type).Bytes);
        return string.Concat(
            (type == 0 ? Encoding.UTF8.GetString(bytes) : string.Join(' ', ValueOf(type).ReadAll(bytes).Take(100)))
                .Take(1000)
                .Where(letter => !char.IsControl(letter))
        );
    }

    private static BinaryValue ValueOf(uint type) =>
        type switch
        {
            0 => new(ValueKind.UnsignedInteger, 1),
            <= 4 => new(ValueKind.UnsignedInteger, 1 << ((int)type - 1)),
            <= 8 => new(ValueKind.SignedInteger, 1 << ((int)type - 5)),
            <= 10 => new(ValueKind.Real, 4 << ((int)type - 9)),
            _ => throw new InvalidDataException($"it uses the unknown data type {type}"),
        };

    private T? Ask<T>(ushort command, ushort success, uint[] arguments, Func<BinaryReader, T> read)
        where T : class
    {
        wire.Stream.Write(
            MemoryMarshal.AsBytes<uint>([1 | ((uint)command << 16), 4 * (uint)arguments.Length, .. arguments])
        );
        var envelope = MemoryMarshal.Read<ulong>(wire.Take(8));
        var version = (ushort)envelope;
        var answer = (ushort)(envelope >> 16);
        var length = envelope >> 32;
        if (version != 1 || (answer != success && answer != success + 1) || length > LongestReply)
        {
            throw new InvalidDataException(
                version == 1 && length > LongestReply
                    ? $"it announced a reply of {length} bytes"
                    : "its answer is not a FieldTrip buffer's"
            );
        }

        using var reply = new BinaryReader(new MemoryStream(wire.Take((int)length).ToArray()));
        try
        {
            return answer == success ? read(reply) : null;
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("its reply is shorter than it says");
        }
    }
}
