using System.Runtime.InteropServices;
using System.Text;
using NirsLab.Devices.FieldTrip;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Serves a FieldTrip buffer of two channels at 100 Hz, where sample n is (n, −n).</summary>
internal sealed class FieldTripServer : IDisposable
{
    private const uint Float32 = 9;
    private const uint Version = 1;
    private const uint Channels = 2;
    private const uint NamesChunk = 1;
    private const uint GetHeader = 0x201;
    private const uint GetData = 0x202;
    private const uint GetEvents = 0x203;
    private const uint WaitData = 0x402;

    // A reply has its command's high byte, and one of these as its low byte.
    private const uint Accepted = 4;
    private const uint Refused = 5;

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
            // A request starts with the version and the command, of 16 bits each, and the length of its arguments.
            var command = reader.ReadUInt32() >> 16;
            var argumentBytes = reader.ReadBytes(reader.ReadInt32());
            var arguments = MemoryMarshal.Cast<byte, uint>(argumentBytes).ToArray();
            if (command == WaitData)
            {
                Thread.Sleep(5);
            }

            lock (_events)
            {
                var reply = Reply(command, arguments);
                var answer = (command & 0xFF00) | (reply is null ? Refused : Accepted);
                var body = reply ?? [];
                stream.Write([.. Words(Version | (answer << 16), (uint)body.Length), .. body]);
            }
        }
    }

    private byte[]? Reply(uint command, uint[] arguments) =>
        command switch
        {
            GetHeader => Header(),
            WaitData => Words((uint)Samples, (uint)_events.Count),
            GetData => Data(first: (int)arguments[0], last: (int)arguments[1]),
            GetEvents => Events(first: (int)arguments[0], last: (int)arguments[1]),
            _ => null,
        };

    private byte[] Header()
    {
        var names = "C3\0C4\0"u8;
        byte[] chunk = [.. Words(NamesChunk, (uint)names.Length), .. names];
        var rate = BitConverter.SingleToUInt32Bits(100);
        return [.. Words(Channels, (uint)Samples, (uint)_events.Count, rate, Float32, (uint)chunk.Length), .. chunk];
    }

    private byte[]? Data(int first, int last)
    {
        if (first < 0 || first < Samples - RingSamples || last >= Samples)
        {
            return null;
        }

        var count = last - first + 1;
        float[] values = [.. Enumerable.Range(first, count).SelectMany(sample => new float[] { sample, -sample })];
        var bytes = MemoryMarshal.AsBytes<float>(values);
        return [.. Words(Channels, (uint)count, Float32, (uint)bytes.Length), .. bytes];
    }

    /// <summary>Returns events whose type is the one letter "s", and whose value is text.</summary>
    private byte[] Events(int first, int last)
    {
        const uint Text = 0;
        var bytes = new List<byte>();
        foreach (var (sample, value) in _events[first..(last + 1)])
        {
            var body = Encoding.UTF8.GetBytes($"s{value}");
            bytes.AddRange(Words(Text, 1, Text, (uint)value.Length, (uint)sample, 0, 0, (uint)body.Length));
            bytes.AddRange(body);
        }

        return [.. bytes];
    }
}
