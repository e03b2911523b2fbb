using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Instruments;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>
/// Checks the client against the reference C server's replies. Each call must also send the very request that got that
/// reply.
/// </summary>
public sealed class FieldTripCaptureTests
{
    [Fact]
    public void Headers_samples_and_events_read_to_the_listed_values()
    {
        var header = Exchange("08-get-hdr", client => client.Header())!;

        Assert.Equal((4u, 2u, 10), (header.Samples, header.Events, header.RateHz));
        Assert.Equal(["S1_D1 760", "S1_D1 850", "Cz"], header.Names);
        Assert.Equal([1, 1, 0.5], header.Resolutions);
        Assert.Equal(
            [1.5, -2.25, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
            Exchange("09-get-dat-all", client => client.Samples(0, 3, header), isSameRequest: false)!
        );
        Assert.Equal([1, 2, 3, 4, 5, 6], Exchange("10-get-dat-range", client => client.Samples(1, 2, header))!);
        Assert.Equal([0, 0, 0], Exchange("22-get-dat-oldest", client => client.Samples(5, 5, header))!);
        Assert.Equal(
            [new Marker(1, 0, "left"), new Marker(3, 2, "trigger 42")],
            Exchange("12-get-evt-all", client => client.Events(0, 1), isSameRequest: false)!
        );
        Assert.Equal([new Marker(3, 2, "trigger 42")], Exchange("13-get-evt-range", client => client.Events(1, 1))!);
        Assert.Null(Exchange("01-get-hdr-empty", client => client.Header()));
        Assert.Null(Exchange("11-get-dat-future", client => client.Samples(3, 4, header)));
        Assert.Null(Exchange("21-get-dat-overrun", client => client.Samples(4, 5, header)));
        Assert.Null(Exchange("05-get-evt-none", client => client.Events(0, 0), isSameRequest: false));
    }

    [Theory]
    [InlineData("14-wait-poll", 0u, 0u, 0u, 4u, 2u)]
    [InlineData("15-wait-timeout", 4u, 2u, 200u, 4u, 2u)]
    [InlineData("16-wait-woken", 4u, uint.MaxValue, 5000u, 5u, 2u)]
    [InlineData("20-wait-after-wrap", 0u, 0u, 0u, 600_005u, 2u)]
    [InlineData("25-wait-after-flush", 0u, 0u, 0u, 0u, 0u)]
    public void A_wait_gives_the_counts(
        string exchange,
        uint samples,
        uint events,
        uint milliseconds,
        uint samplesThen,
        uint eventsThen
    ) =>
        Assert.Equal(
            new FieldTripClient.Counts(samplesThen, eventsThen),
            Exchange(exchange, client => client.Wait(samples, events, milliseconds))
        );

    [Theory]
    [InlineData("08-get-hdr")]
    [InlineData("12-get-evt-all")]
    public void Damage_to_a_reply_ends_in_a_deliberate_refusal(string exchange)
    {
        var random = new Random(1);
        var sound = File.ReadAllBytes(Corpus.Capture($"fieldtrip/{exchange}.reply.bin"));
        var refused = 0;
        for (var round = 0; round < 2000; round++)
        {
            var damaged = sound.ToArray();
            random.NextBytes(damaged.AsSpan(random.Next(damaged.Length - 4), random.Next(1, 5)));
            var client = new FieldTripClient(new PeerStream(new Duplex(damaged)));
            var error = Record.Exception(() =>
                exchange == "08-get-hdr" ? client.Header() : (object?)client.Events(0, 1)
            );
            Assert.True(error is null or InvalidDataException or EndOfStreamException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 2000);
    }

    private static T Exchange<T>(string name, Func<FieldTripClient, T> ask, bool isSameRequest = true)
    {
        using var line = new Duplex(File.ReadAllBytes(Corpus.Capture($"fieldtrip/{name}.reply.bin")));
        var answer = ask(new FieldTripClient(new PeerStream(line)));
        Assert.Equal(
            isSameRequest,
            File.ReadAllBytes(Corpus.Capture($"fieldtrip/{name}.request.bin")).SequenceEqual(line.Sent)
        );
        return answer;
    }

    /// <summary>Gives a stored reply, and keeps what is written to it.</summary>
    private sealed class Duplex(byte[] reply) : MemoryStream(reply)
    {
        public List<byte> Sent { get; } = [];

        public override void Write(ReadOnlySpan<byte> buffer) => Sent.AddRange(buffer);
    }
}
