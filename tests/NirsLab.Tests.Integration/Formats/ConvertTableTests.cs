using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Tests the <c>convert</c> verb on signal tables.</summary>
public sealed class ConvertTableTests
{
    private const int TablesPerName = 12;

    [Theory]
    [InlineData("1")]
    [InlineData("=SUM(A1)*2")]
    [InlineData("a;b,\"c\"")]
    [InlineData("-5")]
    [InlineData("Cz")]
    public async Task Convert_round_trips_every_bit_through_CSV(string name)
    {
        var random = new Random(name.Sum(letter => letter));
        for (var table = 0; table < TablesPerName; table++)
        {
            using var folder = new TempFolder();
            var rateHz = 0.1 + (random.NextDouble() * 5000);
            var values = Enumerable.Range(0, random.Next(2, 41)).Select(_ => AnyValue(random)).ToArray();
            var times = values.Select((_, index) => index / rateHz).ToArray();
            var info = new StreamInfo("x", StreamKind.Aux, rateHz, [new Channel(new LabelKey(name), "")]);
            var stream = new RecordedStream(info, new SampleBlock(times, values, 1));
            RecordingFiles.Write(new Recording([stream], Montage.Empty, []), folder.PathOf("a.csv"));

            await Cli.SucceedAsync("convert", folder.PathOf("a.csv"), folder.PathOf("b.csv"));

            var back = RecordingFiles.Read(folder.PathOf("b.csv")).Main;
            Assert.Equal(name, back.Info.Channels.Single().Name);
            Assert.Equal(times, back.TimesSeconds);
            Assert.Equal(values, back.Samples.Values);
            var text = await File.ReadAllTextAsync(folder.PathOf("b.csv"), TestContext.Current.CancellationToken);
            Assert.DoesNotMatch("^time,\"?[=+@-]", text);
        }
    }

    // Three decimals, as in 1.234, could be misread as a mark of thousands.
    private static double AnyValue(Random random) =>
        random.Next(5) switch
        {
            0 or 1 => Math.Round((random.NextDouble() * 4000) - 2000, 3),
            2 or 3 => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
            _ => random.GetItems(
                [0, double.NaN, double.Epsilon, double.MaxValue, double.PositiveInfinity, double.NegativeInfinity],
                1
            )[0],
        };
}
