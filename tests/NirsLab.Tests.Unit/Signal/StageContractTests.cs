using CsCheck;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>What every stage promises. Each joins by itself: with its defaults, and with each other choice of each setting.</summary>
public class StageContractTests
{
    private const int Channels = 8;
    private static readonly Montage Pairs = PairsApart(30, 30, 30, 8);

    public static TheoryData<string> All => [.. Steps()];

    public static TheoryData<string> Causal => [.. Steps().Where(step => StageCatalog.Parse(step).IsCausal)];

    [Theory]
    [MemberData(nameof(All))]
    public void Comes_back_the_same_from_its_stored_and_its_command_line_form(string step)
    {
        var stage = StageCatalog.Parse(step);

        Assert.Equal(stage, StoredJson.Read<Stage>(StoredJson.Write(stage)));
        Assert.Equal(stage, StageCatalog.Parse(StageCatalog.Of(stage).Spell(stage)));
    }

    [Theory]
    [MemberData(nameof(Causal))]
    public void A_causal_stage_gives_the_same_bits_for_any_split_and_never_looks_ahead(string step)
    {
        var stage = StageCatalog.Parse(step);
        double[] faults = [double.NaN, 0, -1, double.PositiveInfinity];
        Gen.Select(
                Gen.Int,
                Gen.Select(Gen.Int[0, Channels - 1], Gen.Int[0, 399], Gen.Int[0, 3]).Array[0, 12],
                Gen.Int[0, 40].Array[0, 30],
                Gen.Int[0, 400]
            )
            .Sample(
                (seed, damage, sizes, count) =>
                {
                    var columns = Noise(400, seed);
                    Array.ForEach(damage, place => columns[place.Item1][place.Item2] = faults[place.Item3]);
                    var input = Input(stage, columns);
                    var whole = new Pipeline([stage]).Apply(input, Context(input, 400)).Samples;

                    // This run is never shown what follows the first samples, of any stream, so it cannot have used it.
                    var run = stage.Start(input.Info, Context(input, count));
                    var pieces = SampleBlock.Concat(
                        [
                            .. input
                                .Samples.Slice(0, count)
                                .Split(sizes)
                                .Select(run.Process)
                                .Select(piece => piece.Slice(0, piece.SampleCount)),
                        ],
                        whole.ChannelCount
                    );

                    Assert.Equal(Bits(whole.Slice(0, pieces.SampleCount).Values), Bits(pieces.Values));
                    Assert.Equal(whole.TimesSeconds[..pieces.SampleCount], pieces.TimesSeconds);
                    Assert.True(run.Output.RateHz != input.Info.RateHz || pieces.SampleCount == count);
                },
                iter: 25
            );
    }

    [Theory]
    [MemberData(nameof(Causal))]
    public void A_causal_stage_allocates_nothing_per_block(string step)
    {
        var stage = StageCatalog.Parse(step);
        var input = Input(stage, Noise(4000));
        var run = stage.Start(input.Info, Context(input, 4000));
        var blocks = Enumerable.Range(0, 400).Select(index => input.Samples.Slice(10 * index, 10)).ToArray();
        Array.ForEach(blocks[..300], block => run.Process(block));

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var index = 300; index < 400; index++)
        {
            run.Process(blocks[index]);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_channel_that_drops_out_recovers_and_a_dead_or_constant_one_spoils_no_other(string step)
    {
        var stage = StageCatalog.Parse(step);
        var columns = Noise(1200);
        Array.Fill(columns[0], double.NaN, 300, 20);
        Array.Fill(columns[2], double.NaN);
        Array.Fill(columns[3], 1.5);
        var input = Input(stage, columns);

        var output = new Pipeline([stage]).Apply(input, Context(input, 1200)).Samples;

        Assert.All(output.Column(0)[(output.SampleCount * 2 / 3)..], value => Assert.True(double.IsFinite(value)));
        Assert.All(output.Column(4).Concat(output.Column(5)), value => Assert.InRange(value, -1000, 1000));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_short_recording_gets_finite_values_or_a_message_with_the_stages_name_and_is_left_untouched(
        string step
    )
    {
        var stage = StageCatalog.Parse(step);
        foreach (var count in new[] { 0, 1, 2, 14, 21, 22, 100 })
        {
            var input = Input(stage, Noise(count));
            var before = input.Samples.Slice(0, count);
            RecordedStream? output = null;

            var refusal = Record.Exception(() => output = new Pipeline([stage]).Apply(input, Context(input, count)));

            Assert.Equal(before.Values, input.Samples.Values);
            Assert.True(
                refusal is null
                    || (refusal.Message.StartsWith($"{stage.Title}: ", StringComparison.Ordinal) && !stage.IsCausal),
                $"{count} samples: {refusal}"
            );
            Assert.All(output?.Samples.Values ?? [], value => Assert.True(double.IsFinite(value), $"{count} samples"));
        }
    }

    private static IEnumerable<string> Steps() =>
        StageCatalog
            .Kinds.Where(kind => kind.Type.Assembly == typeof(Stage).Assembly)
            .SelectMany(kind =>
                kind.Settings.SelectMany(setting =>
                        setting
                            .Choices.Where(choice => choice != setting.TextOf(kind.Create()))
                            .Select(choice => $"{kind.Name}:{setting.Key}={choice}")
                    )
                    .Prepend(kind.Name)
            );

    /// <summary>Optical data at 10 Hz where the stage takes that, and else EEG at 250 Hz.</summary>
    private static RecordedStream Input(Stage stage, double[][] columns)
    {
        var kind = new[] { StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Intensity }.FirstOrDefault(
            stage.Takes.Contains,
            StreamKind.Eeg
        );
        var optical = StreamOf(
            kind,
            10,
            [
                .. columns.Select(
                    (column, index) =>
                        (KeyOf(kind, new OptodePair((index / 2) + 1, (index / 2) + 1), index % 2), column)
                ),
            ]
        );
        return kind != StreamKind.Eeg && Record.Exception(() => stage.Start(optical.Info, Context(optical, 0))) is null
            ? optical
            : StreamOf(
                StreamKind.Eeg,
                250,
                [.. "F3 F4 C3 C4 P3 P4 Fp1 Cz".Split(' ').Select(label => (ChannelKey)new LabelKey(label)).Zip(columns)]
            );
    }

    private static ChannelKey KeyOf(StreamKind kind, OptodePair pair, int part) =>
        kind == StreamKind.Hemoglobin
            ? new HemoglobinKey(pair, (Chromophore)part)
            : new WavelengthKey(pair, 760 + (90 * part));

    private static StageContext Context(RecordedStream input, int motionSamples)
    {
        var motion = StreamOf(
            StreamKind.Aux,
            input.Info.RateHz,
            [
                .. "xyz".Select(axis =>
                    ((ChannelKey)new LabelKey($"accel_{axis}"), Noise(4000, axis)[0][..motionSamples])
                ),
            ]
        );
        return StageContext.Of(new Recording([input, motion], Pairs, []), ageYears: 30);
    }

    private static double[][] Noise(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Channels).Select(_ => Sampled(1, count, _ => 1 + random.NextDouble()))];
    }

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
