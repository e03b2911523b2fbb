using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CsCheck;
using NirsLab.Signal;
using static NirsLab.Tests.Signal.Synthetic;

namespace NirsLab.Tests.Signal;

/// <summary>What every stage promises. A new stage joins by adding its examples.</summary>
public class StageContractTests
{
    private static readonly Montage TwoPairs = PairsApart(30, 8);

    private static readonly (Stage Stage, StreamKind Takes)[] Examples =
    [
        (new OpticalDensity(IntensityReference.Mean), StreamKind.Intensity),
        (new OpticalDensity(IntensityReference.First, 2), StreamKind.Intensity),
        (new OpticalDensity(IntensityReference.Running), StreamKind.Intensity),
        (new BeerLambert(5.5), StreamKind.OpticalDensity),
        (new BandPass(0.02, 0.5, 4), StreamKind.OpticalDensity),
        (new BandPass(Phase: FilterPhase.Zero), StreamKind.Intensity),
    ];

    public static TheoryData<int> All => [.. Enumerable.Range(0, Examples.Length)];

    public static TheoryData<int> Causal => [.. Enumerable.Range(0, Examples.Length).Where(index => Examples[index].Stage.IsCausal)];

    [Fact]
    public void Every_stage_is_registered_and_has_an_example()
    {
        var stages = typeof(Stage).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Stage)) && !type.IsAbstract).ToHashSet();

        Assert.Equal(stages, typeof(Stage).GetCustomAttributes<JsonDerivedTypeAttribute>().Select(entry => entry.DerivedType).ToHashSet());
        Assert.Equal(stages, Examples.Select(example => example.Stage.GetType()).ToHashSet());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Stores_its_settings_and_nothing_else(int index)
    {
        var stage = Examples[index].Stage;
        var json = StoredJson.Write(stage);

        Assert.Equal(stage, StoredJson.Read<Stage>(json));
        Assert.Equal(stage.GetType().GetProperties().Count(property => property.CanWrite) + 1, JsonNode.Parse(json)!.AsObject().Count);
    }

    [Theory]
    [MemberData(nameof(Causal))]
    public void A_causal_stage_gives_the_same_bits_for_any_split_and_never_looks_ahead(int index)
    {
        var (stage, kind) = Examples[index];
        double[] faults = [double.NaN, 0, -1, double.PositiveInfinity];
        var value = Gen.Frequency((20, Gen.Double[0.1, 10]), (1, Gen.Int[0, 3].Select(pick => faults[pick])));
        Gen.Select(value.Array[80].Array[4], Gen.Int[0, 12].Array[0, 30], Gen.Int[0, 80]).Sample((columns, sizes, count) =>
        {
            var input = Input(kind, columns);
            var whole = input.Through(stage, TwoPairs).Samples;

            // This run is never shown what follows the first samples, so it cannot have used it.
            var run = stage.Start(input.Info, TwoPairs);
            var pieces = SampleBlock.Concat([.. input.Samples.Slice(0, count).Split(sizes).Select(run.Process)], whole.ChannelCount);

            Assert.Equal(Bits(whole.Slice(0, count).Values), Bits(pieces.Values));
            Assert.Equal(whole.TimesSeconds[..count], pieces.TimesSeconds);
        });
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_bad_channel_spoils_no_other_pair_and_recovers(int index)
    {
        var (stage, kind) = Examples[index];
        var columns = Noise(200);
        var clean = Input(kind, columns).Through(stage, TwoPairs).Samples;
        Array.Fill(columns[0], double.NaN, 50, 10);

        var damaged = Input(kind, columns).Through(stage, TwoPairs).Samples;

        Assert.Equal(Enumerable.Range(50, 10), Enumerable.Range(0, 200).Where(sample => !double.IsFinite(damaged[sample, 0])));
        Assert.Equal(clean.Column(2), damaged.Column(2));
        Assert.Equal(clean.Column(3), damaged.Column(3));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Takes_a_recording_of_any_length_and_leaves_it_untouched(int index)
    {
        var (stage, kind) = Examples[index];
        foreach (var count in new[] { 0, 1, 2, 14, 21, 22, 100 })
        {
            var input = Input(kind, Noise(count));
            var before = input.Samples.Slice(0, count);

            var output = input.Through(stage, TwoPairs);

            Assert.Equal(before.Values, input.Samples.Values);
            Assert.Equal(before.TimesSeconds, output.Samples.TimesSeconds);
            Assert.Equal(output.Info.Channels.Count, output.Samples.ChannelCount);
            Assert.All(output.Samples.Values, value => Assert.True(double.IsFinite(value)));
        }
    }

    private static RecordedStream Input(StreamKind kind, double[][] columns) =>
        StreamOf(kind, 10, [.. new[] { Light(1, 760), Light(1, 850), Light(2, 760), Light(2, 850) }.Zip(columns)]);

    private static double[][] Noise(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 4).Select(_ => Sampled(1, count, _ => 1 + random.NextDouble()))];
    }

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
