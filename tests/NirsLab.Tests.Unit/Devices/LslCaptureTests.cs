using System.Text;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks both ends of LSL against bytes that liblsl 1.17.7 sent, or accepted.</summary>
public sealed class LslCaptureTests
{
    private static readonly string[] Formats = ["float32", "double64", "int8", "int16", "int32", "int64", "string"];

    public static TheoryData<string, string> OutletFeeds =>
        [
            .. Formats.SelectMany(format => new[] { (format, "feed110"), (format, "feed100") }),
            ("float32", "feed110-bigendian"),
            ("string", "feed110-bigendian"),
            ("float32", "feed110-downgrade"),
        ];

    public static TheoryData<string, string> InletFeeds =>
        [.. Formats.Select(format => (format, "feed110")), ("float32", "feed100"), ("string", "feed100")];

    [Theory]
    [MemberData(nameof(OutletFeeds))]
    public void A_real_outlets_feed_reads_to_the_listed_values(string format, string exchange)
    {
        var queryId = Text($"outlet-{format}-discovery.request").Split(' ')[^1].Trim();
        var info = LslResolver.Reply(Text($"outlet-{format}-discovery.reply"), queryId)!;
        using var wire = new PeerStream(new MemoryStream(Bytes($"outlet-{format}-{exchange}.reply")));

        var feed = new LslFeed(wire, info with { Version = exchange == "feed100" ? 1 : info.Version });

        Assert.Equal(($"Cap-{format}", 3, format), (info.Name, info.ChannelCount, info.Format));
        double[] stamps =
            format == "string" ? [1000, 1000.125, 1000.5, 1000.5, 1000.5] : [1000, 1000.125, 1000.3, 1000.4, 1000.5];
        foreach (var (expected, stamp) in Pushed(format).Zip(stamps))
        {
            var sample = feed.Next();
            Assert.Equal(stamp, sample.Stamp, 1e-9);
            Assert.Equal(
                expected.Numbers.Select(BitConverter.DoubleToInt64Bits),
                sample.Numbers.Select(BitConverter.DoubleToInt64Bits)
            );
            Assert.Equal(expected.Texts, sample.Texts);
        }

        Assert.Throws<EndOfStreamException>(feed.Next);
    }

    [Theory]
    [MemberData(nameof(InletFeeds))]
    public void We_answer_a_real_inlet_with_the_bytes_that_it_accepted(string format, string exchange)
    {
        var name = $"inlet-{format}-{exchange}";
        var accepted = Text($"inlet-{format}-{exchange}.reply");
        var info =
            exchange == "feed100"
                ? LslInfo.Parse(XmlIn(accepted))
                : new LslInfo("", "", 3, format, 10, $"cap-{format}")
                {
                    Uid = accepted.Split("\r\n")[1][5..],
                    Hostname = "labhost",
                };

        Assert.Equal(Bytes($"{name}.reply"), Answer(name, info, format));
        Assert.Equal(
            Keys(Text($"{name}.request")),
            Keys(LslFeed.Request(exchange == "feed100" ? info with { Version = 1, RateHz = 10 } : info))
        );

        static IEnumerable<string> Keys(string request) =>
            request
                .Split("\r\n")
                .Select(line => line.Split(':', ' ')[0])
                .Where(key => !key.Any(char.IsDigit) || key.Contains('-'));
    }

    [Theory]
    [InlineData("float32", "error404")]
    [InlineData("float32", "error505")]
    [InlineData("float32", "feed110-nobuffer")]
    [InlineData("int64", "feed110")]
    [InlineData("string", "feed110")]
    public void We_answer_as_a_real_outlet_does(string format, string exchange)
    {
        var info = LslInfo.Parse(Text($"outlet-{format}-fullinfo.reply"));

        var answer = Answer($"outlet-{format}-{exchange}", info, format);

        Assert.Equal(Bytes($"outlet-{format}-{exchange}.reply"), answer);
    }

    [Theory]
    [InlineData("int8", "feed100")]
    [InlineData("int16", "feed100")]
    [InlineData("int64", "feed100")]
    [InlineData("float32", "feed110-downgrade")]
    public void Protocol_100_is_written_as_a_real_outlet_writes_it(string format, string exchange)
    {
        static byte[] Samples(byte[] feed) =>
            feed[feed.AsSpan().IndexOf("</info>"u8)..].SkipWhile(letter => letter != 0).ToArray();

        var info = LslInfo.Parse(Text($"outlet-{format}-fullinfo.reply"));
        var answer = Answer($"outlet-{format}-{exchange}", info, format);
        Assert.Equal(Samples(Bytes($"outlet-{format}-{exchange}.reply")), Samples(answer));
    }

    [Theory]
    [InlineData("discovery")]
    [InlineData("discovery-all")]
    [InlineData("discovery-recovery")]
    public void A_real_query_gets_the_reply_that_was_accepted(string exchange)
    {
        var query = Text($"inlet-float32-{exchange}.request");
        var accepted = Text($"inlet-float32-{exchange}.reply");
        var info = LslInfo.Parse(accepted.Split("\r\n", 2)[1]);

        var replyPort = int.Parse(query.Split("\r\n")[2].Split(' ')[0], provider: null);
        Assert.Equal((accepted, replyPort), LslResponder.Answer(query, info, () => 0));
        Assert.Null(LslResponder.Answer(query, info with { Name = "Other", SessionId = "other" }, () => 0));
    }

    [Fact]
    public void Time_probes_and_descriptions_match()
    {
        var info = LslInfo.Parse(Text("outlet-float32-fullinfo.reply"));
        // The id and the times are those of the captured exchange.
        const int ProbeId = 1804289383;
        var clock = new Queue<double>([799.864433161, 799.864442168]);
        var accepted = Text("inlet-float32-time.reply");

        Assert.Equal(
            accepted,
            LslResponder.Answer(Text("inlet-float32-time.request"), info, clock.Dequeue)!.Value.Text
        );
        Assert.Equal(Text("inlet-float32-time.request"), LslClock.Probe(ProbeId, 699.864171431));
        Assert.Equal(-100, LslClock.Reply(accepted, ProbeId, 699.8647)!.Value.OffsetSeconds, 1e-4);
        Assert.NotNull(LslClock.Reply(Text("outlet-float32-time.reply"), 42, 500.26));
        Assert.Equal(
            ["S1_D1 760", "S1_D1 850", "S1_D2 760"],
            ChannelMap
                .Described(info.ToElement(), 3)
                .Columns.Where(column => column.Role == ColumnRole.Intensity)
                .Select(column => column.Name)
        );
        Assert.Equal(info.Uid, LslInfo.Parse(Text("outlet-float32-shortinfo.reply")).Uid);
        Assert.Equal(
            Bytes("inlet-float32-fullinfo.reply"),
            Answer("inlet-float32-fullinfo", LslInfo.Parse(Text("inlet-float32-fullinfo.reply")), "float32")
        );
        var notFound = new PeerStream(new MemoryStream(Bytes("outlet-float32-error404.reply")));
        Assert.Contains(
            "no longer there",
            Assert.Throws<InvalidDataException>(() => new LslFeed(notFound, info)).Message
        );
    }

    [Theory]
    [InlineData("float32", "feed110")]
    [InlineData("string", "feed110")]
    [InlineData("string", "feed100")]
    public void Damage_to_a_feed_ends_in_a_deliberate_refusal(string format, string exchange)
    {
        var info = LslInfo.Parse(Text($"outlet-{format}-fullinfo.reply")) with
        {
            Version = exchange == "feed100" ? 1 : 1.1,
        };
        var random = new Random(1);
        var refused = 0;
        var sound = Bytes($"outlet-{format}-{exchange}.reply");
        for (var round = 0; round < 2000; round++)
        {
            var damaged = sound.ToArray();
            random.NextBytes(damaged.AsSpan(random.Next(damaged.Length - 4), random.Next(1, 5)));
            var error = Record.Exception(() =>
            {
                var feed = new LslFeed(new PeerStream(new MemoryStream(damaged)), info);
                for (var sample = 0; sample < 5; sample++)
                {
                    feed.Next();
                }
            });
            Assert.True(error is null or InvalidDataException or EndOfStreamException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 2000);
    }

    private static string XmlIn(string feed)
    {
        const string EndTag = "</info>";
        var start = feed.IndexOf("<?xml", StringComparison.Ordinal);
        var end = feed.IndexOf(EndTag, StringComparison.Ordinal) + EndTag.Length;
        return feed[start..end];
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Corpus.Capture($"lsl/{name}.bin"));

    private static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    private static byte[] Answer(string exchange, LslInfo info, string format)
    {
        using var output = new MemoryStream();
        var writer = LslFeedWriter.Answer(new PeerStream(new MemoryStream(Bytes($"{exchange}.request"))), output, info);
        foreach (var sample in Pushed(format))
        {
            writer?.Write(sample);
        }
        return output.ToArray();
    }

    /// <summary>Returns the five samples that were pushed when the exchanges were captured.</summary>
    private static IEnumerable<LslSample> Pushed(string format)
    {
        double[] stamps = [1000, 1000.125, format == "string" ? 1000.5 : 1000.3, double.NaN, double.NaN];
        double[][] chunk =
        [
            [1, 2, 3],
            [4, 5, 6],
            [7, 8, 9],
        ];
        string[][] texts =
        [
            ["start", "", "µM ΔHbO"],
            [new('x', 255), new('y', 256), "a\0b"],
            .. chunk.Select(row => Array.ConvertAll(row, value => $"{value}")),
        ];
        var largest = format.StartsWith("int", StringComparison.Ordinal)
            ? Math.Pow(2, int.Parse(format[3..], provider: null) - 1)
            : 0;
        double[][] numbers = format switch
        {
            "float32" =>
            [
                [1.5, -2.25, 0],
                [0.1f, 1e10f, -0.0],
                .. chunk,
            ],
            "double64" =>
            [
                [1.5, -2.25, 0],
                [0.1, 1e300, -0.0],
                .. chunk,
            ],
            _ =>
            [
                [1, -2, 0],
                [largest - 1, -largest, -1],
                .. chunk,
            ],
        };
        return stamps.Select(
            (stamp, index) =>
                format == "string" ? new LslSample(stamp, [], texts[index]) : new LslSample(stamp, numbers[index], [])
        );
    }
}
