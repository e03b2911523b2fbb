using CsCheck;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>
/// Checks what every stage promises. Each joins by itself: with its defaults, and with each other choice of each
/// setting.
/// </summary>
public class StageContractTests
{
    private const int Channels = 8;
    private static readonly Montage Pairs = PairsApart(30, 30, 30, 8);

    public static TheoryData<string> All => [.. Steps()];

    public static TheoryData<string> Causal => [.. Steps().Where(step => StageCatalog.Parse(step).IsCausal)];

    public static TheoryData<string> WholeRecording => [.. Steps().Where(step => !StageCatalog.Parse(step).IsCausal)];

    [Theory]
    [InlineData(StageRole.Filter, "bandpass cheby2 emd highpass lowpass moving-average notch")]
    [InlineData(StageRole.Motion, "accelerometer blissard cbsi pca spline tddr tddr-causal wavelet")]
    [InlineData(StageRole.Scalp, "short")]
    [InlineData(StageRole.Conversion, "hb od")]
    public void The_built_in_stages_have_these_roles(StageRole role, string names)
    {
        var kinds = BuiltInKinds().Where(kind => kind.Role == role);

        Assert.Equal(names.Split(' '), kinds.Select(kind => kind.Name).Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_conversion_changes_the_kind_of_data_and_no_other_role_does(string step)
    {
        var stage = StageCatalog.Parse(step);

        var changesKind = stage.Takes.Any(kind => stage.Gives(kind) != kind);

        if (stage.Role != StageRole.Other)
        {
            Assert.Equal(stage.Role == StageRole.Conversion, changesKind);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_cancelled_pipeline_stops_and_blames_no_stage(string step)
    {
        var stage = StageCatalog.Parse(step);
        var input = Input(stage, Noise(1200));
        var context = Context(input, 1200) with { Cancellation = new CancellationToken(canceled: true) };

        Assert.ThrowsAny<OperationCanceledException>(() => new Pipeline([stage]).Apply(input, context));
    }

    [Theory]
    [MemberData(nameof(WholeRecording))]
    [InlineData("tddr-causal")]
    [InlineData("accelerometer")]
    public void A_slow_stage_checks_the_token_itself(string step)
    {
        var stage = StageCatalog.Parse(step);
        var input = Input(stage, Noise(1200));
        using var cancellation = new CancellationTokenSource();
        var run = stage.Start(input.Info, Context(input, 1200) with { Cancellation = cancellation.Token });

        cancellation.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => run.Process(input.Samples));
    }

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
        var damages = Gen.Select(Gen.Int[0, Channels - 1], Gen.Int[0, 399], Gen.Int[0, 3]).Array[0, 12];
        var blockSizes = Gen.Int[0, 40].Array[0, 30];
        Gen.Select(Gen.Int, damages, blockSizes, Gen.Int[0, 400])
            .Sample(
                (seed, damage, sizes, count) =>
                {
                    var columns = Noise(400, seed);
                    foreach (var (channel, sample, fault) in damage)
                    {
                        columns[channel][sample] = faults[fault];
                    }

                    var input = Input(stage, columns);
                    var whole = new Pipeline([stage]).Apply(input, Context(input, 400)).Samples;

                    // This run is never shown what follows the first samples, of any stream, so it cannot have used it.
                    var run = stage.Start(input.Info, Context(input, count));
                    var pieces = input.Samples.Slice(0, count).InPieces(sizes, run.Process, whole.ChannelCount);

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
        foreach (var block in blocks[..300])
        {
            run.Process(block);
        }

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
            if (refusal is not null)
            {
                Assert.False(stage.IsCausal, $"{count} samples: {refusal}");
                Assert.StartsWith($"{stage.Title}: ", refusal.Message);
                Assert.Null(StageException.FindFault(refusal));
            }

            Assert.All(output?.Samples.Values ?? [], value => Assert.True(double.IsFinite(value), $"{count} samples"));
        }
    }

    private static IEnumerable<StageKind> BuiltInKinds() =>
        StageCatalog.Kinds.Where(kind => kind.Type.Assembly == typeof(Stage).Assembly);

    private static IEnumerable<string> Steps()
    {
        foreach (var kind in BuiltInKinds())
        {
            yield return kind.Name;

            foreach (var setting in kind.Settings)
            {
                var usual = setting.TextOf(kind.Create());
                foreach (var choice in setting.Choices.Where(choice => choice != usual))
                {
                    yield return $"{kind.Name}:{setting.Key}={choice}";
                }
            }
        }
    }

    /// <summary>Returns optical data at 10 Hz where the stage takes that, and otherwise EEG at 250 Hz.</summary>
    private static RecordedStream Input(Stage stage, double[][] columns)
    {
        StreamKind[] opticalKinds = [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Intensity];
        var kind = opticalKinds.FirstOrDefault(stage.Takes.Contains, StreamKind.Eeg);
        if (kind != StreamKind.Eeg)
        {
            var keys = Enumerable.Range(0, Channels).Select(index => KeyOf(kind, Pair((index / 2) + 1), index % 2));
            var optical = StreamOf(kind, 10, [.. keys.Zip(columns)]);
            var refusal = Record.Exception(() => stage.Start(optical.Info, Context(optical, 0)));
            if (refusal is null)
            {
                return optical;
            }
        }

        var electrodes = "F3 F4 C3 C4 P3 P4 Fp1 Cz".Split(' ').Select(label => (ChannelKey)new LabelKey(label));
        return StreamOf(StreamKind.Eeg, 250, [.. electrodes.Zip(columns)]);
    }

    private static ChannelKey KeyOf(StreamKind kind, OptodePair pair, int part) =>
        kind == StreamKind.Hemoglobin
            ? new HemoglobinKey(pair, (Chromophore)part)
            : new WavelengthKey(pair, 760 + (90 * part));

    private static StageContext Context(RecordedStream input, int motionSamples)
    {
        (ChannelKey, double[]) Axis(char name) =>
            (new LabelKey($"accel_{name}"), Noise(4000, seed: name)[0][..motionSamples]);

        var motion = StreamOf(StreamKind.Aux, input.Info.RateHz, Axis('x'), Axis('y'), Axis('z'));
        return StageContext.Of(new Recording([input, motion], Pairs, []), ageYears: 30);
    }

    private static double[][] Noise(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Channels).Select(_ => Sampled(1, count, _ => 1 + random.NextDouble()))];
    }

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
