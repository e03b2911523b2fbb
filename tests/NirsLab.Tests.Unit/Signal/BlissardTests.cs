using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Decomposition;
using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>
/// Checks BLISSA2RD. Recordings of one seed share their noise, so the one without motion is exactly what a perfect
/// cleaning would give.
/// </summary>
public sealed class BlissardTests(ITestOutputHelper output)
{
    private const double Seconds = 600;

    private static readonly SimulatorSettings Leaning = new()
    {
        Accelerometer = true,
        Motion = true,
        MotionEffects = MotionEffects.Slow,
    };
    private static readonly Pipeline ToHemoglobin = new([
        new OpticalDensity(IntensityReference.Mean),
        new BeerLambert(),
    ]);

    [Theory]
    [InlineData(11)]
    [InlineData(12, Explicit = true)]
    [InlineData(13, Explicit = true)]
    public async Task It_cuts_slow_artifacts_tenfold_and_keeps_the_response(int seed)
    {
        var moved = await SimulatedFile.RecordAsync(Leaning, Seconds, seed);
        var still = await SimulatedFile.RecordAsync(Seconds, seed);
        var resting = await SimulatedFile.RecordAsync(new SimulatorSettings(), Seconds, seed, markers: []);
        double[][] OverRest(RecordedStream light)
        {
            var withResponse = SignalRows.Of(ToHemoglobin.Apply(light, still.Montage).Samples);
            var atRest = SignalRows.Of(ToHemoglobin.Apply(resting.Main, still.Montage).Samples);
            return [.. withResponse.Zip(atRest, SignalRows.Minus)];
        }

        var cleaned = Clean(moved);

        var (strongest, truth) = OverRest(still.Main).Index().MaxBy(channel => channel.Item.Variance());
        var before = Correlation.Pearson(OverRest(moved.Main)[strongest], truth);
        var after = Correlation.Pearson(OverRest(cleaned)[strongest], truth);
        var cut = Error(moved.Main, still.Main) / Error(cleaned, still.Main);
        output.WriteLine(
            $"Seed {seed}: artifacts cut {cut:0.0} times; the response correlates "
                + $"{before:0.00} before and {after:0.00} after."
        );
        Assert.True(cut > 10);
        Assert.True(before < 0.7);
        Assert.True(after > 0.9);
    }

    [Fact]
    public void The_cleaning_is_the_same_with_and_without_unmixing_by_ERBM()
    {
        var draw = SevenSources.Draw(3);
        var noise = new Normal(0, 1, new Random(3));
        double[] Noisy(int source, double size) =>
            Array.ConvertAll(draw.Sources[source], value => value + (size * noise.Sample()));

        // Two axes follow a source closely, and the third is mostly noise.
        double[][] motion = [Noisy(5, size: 0.2), Noisy(6, size: 0.2), Noisy(4, size: 5)];
        double[][] Cleaned(double[][] signals)
        {
            var fit = new BlissardFit(signals, motion, threshold: 0.7, independentSamples: 800);
            Assert.Equal(2, fit.VariateCount);
            return Array.ConvertAll(signals, signal => SignalRows.Minus(signal, fit.ArtifactIn(signal, _ => true)));
        }

        var separation = Erbm.Separate(draw.Mixtures, SevenSources.Taps);

        var direct = Cleaned(draw.Mixtures);
        var throughSources = SignalRows.Mix(separation.Mixing, Cleaned(separation.Components));

        Assert.All(direct.Zip(throughSources), pair => AssertClose(pair.First, pair.Second, 1e-8));
        Assert.True(direct.Zip(draw.Mixtures, SignalRows.Minus).Average(removed => removed.Variance()) > 0.5);
    }

    [Fact]
    public async Task Chance_correlations_seldom_change_the_light_of_a_subject_who_keeps_still()
    {
        // Recordings this short pass the default threshold by chance alone.
        var seeds = Enumerable.Range(1, 4);
        var recordings = await Task.WhenAll(
            seeds.Select(seed => SimulatedFile.RecordAsync(new SimulatorSettings { Accelerometer = true }, 240, seed))
        );

        Assert.InRange(
            recordings.Count(still => !Clean(still).Samples.Values.SequenceEqual(still.Main.Samples.Values)),
            0,
            1
        );
    }

    [Fact]
    public async Task Faulty_channels_spoil_no_others_and_one_with_a_gap_is_cleaned_round_it()
    {
        SimulatedFault[] faults =
        [
            new(SimulatedFaultKind.Dark, "D13"),
            new(SimulatedFaultKind.Saturated, "D14", 100, 200),
            new(SimulatedFaultKind.Noisy, "D15"),
        ];
        var moved = await SimulatedFile.RecordAsync(Leaning with { Faults = faults }, Seconds, 11);
        var still = await SimulatedFile.RecordAsync(Seconds, 11);
        foreach (var sample in Enumerable.Range(2000, 1000))
        {
            moved.Main.Samples.Values[sample * moved.Main.Samples.ChannelCount] = double.NaN;
        }

        var cleaned = Clean(moved);

        var sound = Enumerable.Range(1, 39).ToArray();
        Assert.True(Error(moved.Main, still.Main, sound) > 10 * Error(cleaned, still.Main, sound));
        Assert.True(Error(moved.Main, still.Main, [0]) > 10 * Error(cleaned, still.Main, [0]));
        Assert.Equal(1000, cleaned.Samples.Values.Count(double.IsNaN));
    }

    [Fact]
    public async Task It_says_why_a_recording_will_not_do()
    {
        var recording = await SimulatedFile.RecordAsync(Leaning, 240);
        Recording With(SampleBlock motion) =>
            recording with
            {
                Streams = [recording.Main, new RecordedStream(recording.Streams[1].Info, motion)],
            };
        static string Refusal(Recording recording, Blissard? stage = null) =>
            Assert.ThrowsAny<InputException>(() => Clean(recording, stage)).Message;

        Assert.StartsWith(
            "BLISSA2RD: it needs an accelerometer",
            Refusal(recording with { Streams = [recording.Main] })
        );
        Assert.Contains("missing for over 10%", Refusal(With(recording.Streams[1].Samples.Slice(0, 5000))));
        Assert.Contains(
            "is constant",
            Refusal(With(new SampleBlock(recording.Streams[1].TimesSeconds, new double[3 * 12_000], 3)))
        );
        Assert.Contains("needs 444 s", Refusal(recording, new Blissard(HighHz: 0.25)));
        Assert.Contains("Nyquist", Refusal(recording, new Blissard(HighHz: 5)));
    }

    private static RecordedStream Clean(Recording recording, Blissard? stage = null) =>
        new Pipeline([stage ?? new Blissard()]).Apply(recording.Main, StageContext.Of(recording, null));

    /// <summary>Returns the RMS difference in optical density, whose zero is arbitrary.</summary>
    private static double Error(RecordedStream light, RecordedStream truth, int[]? channels = null)
    {
        channels ??= [.. Enumerable.Range(0, truth.Info.Channels.Count)];
        return Math.Sqrt(channels.Average(VarianceOfError));

        double VarianceOfError(int channel)
        {
            var errors = light
                .Samples.Column(channel)
                .Zip(truth.Samples.Column(channel), (found, right) => Math.Log(found / right));
            return errors.Where(double.IsFinite).Variance();
        }
    }
}
