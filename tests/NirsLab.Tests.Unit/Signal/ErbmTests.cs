using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Decomposition;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks source separation by entropy rate bound minimization (ERBM).</summary>
public sealed class ErbmTests(ITestOutputHelper output)
{
    private static readonly SevenSources Example = SevenSources.Draw(1);

    [Fact]
    public void It_separates_the_seven_sources()
    {
        static double InterferenceOf(int seed)
        {
            var draw = SevenSources.Draw(seed);
            var separation = Erbm.Separate(draw.Mixtures, SevenSources.Taps);
            return SevenSources.Interference(separation.Unmixing * draw.Mixing);
        }

        var interference = Enumerable.Range(0, 12).Average(InterferenceOf);

        output.WriteLine(
            $"Mean inter-symbol interference {interference:0.000}, against "
                + $"{SevenSources.Interference(Example.Mixing):0.000} for a mixture."
        );
        Assert.InRange(interference, 0, 0.05);
        Assert.InRange(SevenSources.Interference(Example.Mixing), 0.25, 1);
    }

    [Fact]
    public void It_separates_Gaussian_sources_by_their_spectra_and_white_ones_by_their_shapes()
    {
        var noise = new Normal(0, 1, new Random(1));
        double[] Coloured(double kept)
        {
            var values = new double[4000];
            var previous = 0.0;
            for (var sample = 0; sample < values.Length; sample++)
            {
                values[sample] = (kept * previous) + (Math.Sqrt(1 - (kept * kept)) * noise.Sample());
                previous = values[sample];
            }

            return values;
        }

        double[] Shaped(IContinuousDistribution shape) => Sampled(1, 4000, _ => shape.Sample() / shape.StdDev);
        var mixing = Matrix<double>.Build.Dense(3, 3, (_, _) => noise.Sample());
        double Interference(double[][] sources, int taps) =>
            SevenSources.Interference(Erbm.Separate(SignalRows.Mix(mixing, sources), taps).Unmixing * mixing);
        double[][] gaussian = [Coloured(0.9), Coloured(0.3), Coloured(-0.6)];

        Assert.InRange(Interference(gaussian, taps: 4), 0, 0.03);
        Assert.InRange(Interference(gaussian, taps: 1), 0.1, 1);
        double[][] white =
        [
            Shaped(new ContinuousUniform(0, 1, noise.RandomSource)),
            Shaped(new Laplace(0, 1, noise.RandomSource)),
            Shaped(new Exponential(1, noise.RandomSource)),
        ];
        Assert.InRange(Interference(white, taps: 1), 0, 0.03);
    }

    [Fact]
    public void The_bound_for_a_measure_is_the_entropy_of_the_density_that_reaches_it()
    {
        // exp(−x⁴) scaled to unit variance, in closed form.
        var quarter = MathNet.Numerics.SpecialFunctions.Gamma(0.25);
        var threeQuarters = MathNet.Numerics.SpecialFunctions.Gamma(0.75);
        var variance = threeQuarters / quarter;
        var table = new ErbmBoundTable(x => Math.Pow(x, 4), 0, 10);

        Assert.Equal(
            Math.Log(quarter / 2) + 0.25 - (Math.Log(variance) / 2),
            table.At(0.25 / (variance * variance)).Entropy,
            1e-4
        );
        Assert.Equal(variance * variance, table.At(0.25 / (variance * variance)).Slope, 1e-3);
        Assert.Equal(new Normal().Entropy, table.At(3).Entropy, 1e-4);
    }

    [Fact]
    public void The_estimate_lies_just_above_the_true_entropy_and_its_derivative_is_right()
    {
        var random = new Random(2);
        var shapes = new (IContinuousDistribution, double)[]
        {
            (new Normal(3, 2, random), 0.02),
            (new Laplace(0, 1, random), 0.03),
            (new ContinuousUniform(0, 5, random), 0.12),
            (new Gamma(4, 1, random), 0.05),
        };
        foreach (var (shape, slack) in shapes)
        {
            var values = Sampled(1, 20_000, _ => shape.Sample());
            var entropy = new ErbmEntropy(20_000);
            double Nudged(double step) => entropy.Differentiate([values[0] + step, .. values[1..]]);
            var derivatives = values.ToArray();

            Assert.InRange(entropy.Differentiate(derivatives) - shape.Entropy, -0.02, slack);
            Assert.Equal((Nudged(1e-3) - Nudged(-1e-3)) / 2e-3, derivatives[0], 1e-9);
        }
    }

    [Fact]
    public void The_seed_decides_the_result_and_the_patterns_rebuild_the_signals_even_with_a_copy_among_them()
    {
        double[][] signals = [.. Example.Mixtures, Example.Mixtures[0]];

        var found = Erbm.Separate(signals, SevenSources.Taps, seed: 4);

        Assert.True(found.Converged);
        Assert.Equal(7, found.Components.Length);
        Assert.Equal(found.Unmixing, Erbm.Separate(signals, SevenSources.Taps, seed: 4).Unmixing);
        Assert.All(found.Components, source => Assert.Equal(1, source.PopulationVariance(), 1e-6));
        Assert.All(signals.Zip(SignalRows.Mix(found.Mixing, found.Components)), pair =>
            AssertClose(pair.First, pair.Second, 1e-6)
        );
        Assert.Equal(found.Mixing.ColumnNorms(2).OrderDescending(), found.Mixing.ColumnNorms(2));
    }

    [Fact]
    public void It_can_be_cancelled_and_refuses_what_it_cannot_separate()
    {
        static string Refusal(params double[][] signals) =>
            Assert.Throws<InputException>(() => Erbm.Separate(signals, SevenSources.Taps)).Message;

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Erbm.Separate(Example.Mixtures, SevenSources.Taps, cancellation: new CancellationToken(canceled: true))
        );
        Assert.Contains("needs 170 samples", Refusal(Example.Mixtures[0][..169], Example.Mixtures[1][..169]));
        Assert.Contains("no missing values", Refusal([double.NaN, .. Example.Mixtures[0]]));
        Assert.Contains("not constant", Refusal(Sampled(1, 400, _ => 0.1)));
    }

    [Fact]
    public void The_stage_shows_the_sources_and_removes_one_by_its_number()
    {
        double[][] channels =
        [
            .. Example.Mixtures.Select(mixture => Array.ConvertAll(mixture, value => 50 + value)),
            Sampled(1, 800, _ => double.NaN),
        ];
        var input = StreamOf(
            StreamKind.Hemoglobin,
            8,
            [.. channels.Select((values, index) => (Hbo(index + 1), values))]
        );

        var shown = input.Through(new ErbmStage());
        var pulse = Enumerable
            .Range(0, 7)
            .MaxBy(source => Math.Abs(Correlation.Pearson(shown.Samples.Column(source), Example.Sources[1])));
        var cleaned = input.Through(StageCatalog.Parse($"erbm:remove={pulse + 1}"));

        Assert.Equal((StreamKind.Aux, "source_1"), (shown.Info.Kind, shown.Info.Channels[0].Name));
        Assert.All(shown.Samples.Column(7).Concat(cleaned.Samples.Column(7)), value =>
            Assert.True(double.IsNaN(value))
        );
        var beats = SignalRows.Mix(Example.Mixing.SubMatrix(0, 7, 1, 1), [Example.Sources[1]]);
        var errors = beats.SelectMany(
            (beat, channel) =>
                SignalRows.Minus(cleaned.Samples.Column(channel), SignalRows.Minus(channels[channel], beat))
        );
        Assert.InRange(errors.RootMeanSquare() / beats.SelectMany(beat => beat).RootMeanSquare(), 0, 0.1);
        Assert.Contains(
            "has only 7",
            Assert.ThrowsAny<InputException>(() => input.Through(new ErbmStage("2+8"))).Message
        );
        Assert.Contains(
            "from 1 to 20",
            Assert.Throws<InputException>(() => StageCatalog.Parse("erbm:remove=1+x")).Message
        );
    }
}
