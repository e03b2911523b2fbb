using System.Runtime.InteropServices;
using System.Text;
using NirsLab.Devices.FieldTrip;

namespace NirsLab.Tests.Support.Peers;

/// <summary>A FieldTrip buffer of two channels at 100 Hz, where sample n is (n, −n).</summary>
internal sealed class FieldTripServer : IDisposable
{
    private const uint Float32 = 9;

    private readonly LoopbackServer _server;
    private readonly List<(int Sample, string Value)> _events = [];
    private volatile int _samples;

    public FieldTripServer() => _server = new LoopbackServer(Serve);

    public FieldTripSettings Settings => new("127.0.0.1", _server.Port);

    public int RingSamples { get; init; } = 600_000;

    public int Samples
    {
        get => _samples;
        set => _samples = value;
    }

    public void Mark(int sample, string value)
    {
        lock (_events)
        {
            _events.Add((sample, value));
        }
    }

    public void DropConnections() => _server.DropConnections();

    public void Dispose() => _server.Dispose();

    private static byte[] Words(params ReadOnlySpan<uint> words) => MemoryMarshal.AsBytes(words).ToArray();

    private void Serve(Stream stream)
    {
        var reader = new BinaryReader(stream);
        while (true)
        {
            var command = reader.ReadUInt32() >> 16;
            var arguments = MemoryMarshal.Cast<byte, uint>(reader.ReadBytes(reader.ReadInt32())).ToArray();
            Thread.Sleep(command == 0x402 ? 5 : 0);
            lock (_events)
            {
                var reply = Reply(command, arguments);
                stream.Write([
                    .. Words(1 | (((command & 0xFF00) | (reply is null ? 5u : 4u)) << 16), (uint)(reply?.Length ?? 0)),
                    .. reply ?? [],
                ]);
            }
        }
    }

    private byte[]? Reply(uint command, uint[] arguments) =>
        (command, arguments) switch
        {
            (0x201, _) =>
            [
                .. Words(
                    2,
                    (uint)Samples,
                    (uint)_events.Count,
                    BitConverter.SingleToUInt32Bits(100),
                    Float32,
                    14,
                    1,
                    6
                ),
                .. "C3\0C4\0"u8,
            ],
            (0x402, _) => Words((uint)Samples, (uint)_events.Count),
            (0x202, [var first, var last]) when first >= Samples - RingSamples && last < Samples =>
            [
                .. Words(2, last - first + 1, Float32, 8 * (last - first + 1)),
                .. MemoryMarshal.AsBytes<float>([
                    .. Enumerable
                        .Range((int)first, (int)(last - first + 1))
                        .SelectMany(sample => new float[] { sample, -sample }),
                ]),
            ],
            (0x203, [var first, var last]) =>
            [
                .. _events[(int)first..((int)last + 1)]
                    .SelectMany(entry =>
                        Words(0, 1, 0, (uint)entry.Value.Length, (uint)entry.Sample, 0, 0, 1 + (uint)entry.Value.Length)
                            .Concat(Encoding.UTF8.GetBytes($"s{entry.Value}"))
                    ),
            ],
            _ => null,
        };
}
