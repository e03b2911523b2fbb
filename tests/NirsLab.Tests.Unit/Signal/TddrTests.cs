using CsCheck;
using MathNet.Numerics.Statistics;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Cleaning;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks temporal derivative distribution repair (TDDR), offline and causal.</summary>
public class TddrTests
{
    public static TheoryData<int> Repairs => [.. Enumerable.Range(0, TddrReference.Stored.Repairs.Length)];

    [Theory]
    [MemberData(nameof(Repairs))]
    public void Equals_MNE(int index)
    {
        var mne = TddrReference.Stored.Repairs[index];

        var output = Density(mne.RateHz, mne.Input).Through(new Tddr()).Samples;

        AssertClose(mne.Output[0], output.Column(0), 1e-8);
        AssertClose(mne.Output[1], output.Column(1), 1e-8);
    }

    [Theory]
    [InlineData("tddr")]
    [InlineData("tddr-causal")]
    public void Each_channel_comes_out_as_it_would_alone(string step)
    {
        var columns = Enumerable.Range(0, 37).Select(seed => Shifted(Resting(seed), 100 + seed)).ToArray();
        Array.Fill(columns[0], double.NaN);
        Array.Fill(columns[1], double.PositiveInfinity, 0, 50);
        Array.Fill(columns[2], 0.25);

        var together = Density(10, columns).Through(StageCatalog.Parse(step)).Samples;

        Assert.All(columns.Index(), column => Assert.Equal(Repaired(step, column.Item), together.Column(column.Index)));
        Assert.Equal(columns[2], together.Column(2));
        Assert.Equal(columns[1].Select(double.IsInfinity), together.Column(1).Select(double.IsNaN));
    }

    [Theory]
    [InlineData("tddr", double.NaN)]
    [InlineData("tddr-causal", double.NaN)]
    [InlineData("tddr-causal", 0)]
    public void A_long_dropout_neither_flattens_what_follows_nor_lets_its_shifts_through(string step, double fill)
    {
        var clean = Resting(1);
        var damaged = Shifted(clean, 260);
        Array.Fill(damaged, fill, 200, 2000);

        var output = Repaired(step, damaged);

        var before = output[2210..2590];
        var after = output[2650..];
        Assert.InRange(after.Mean() - before.Mean(), -0.02, 0.02);

        // Changes over half a wave, since the method may add a slight trend.
        var swing = Minus(before[50..], before);
        var cleanSwing = Minus(clean[2260..2590], clean[2210..]);
        Assert.InRange(swing.Covariance(cleanSwing) / cleanSwing.Variance(), 0.8, 1.05);
    }

    [Theory]
    [InlineData("tddr", 1)]
    [InlineData("tddr", 2, Explicit = true)]
    [InlineData("tddr-causal", 1)]
    [InlineData("tddr-causal", 2, Explicit = true)]
    public async Task Removes_most_of_the_simulated_jolts_and_keeps_most_of_the_response(string step, int seed)
    {
        var calm = new SimulatorSettings
        {
            Motion = false,
            MotionEffects = MotionEffects.Spikes | MotionEffects.Shifts,
        };
        var still = await SimulatedFile.RecordAsync(calm, 400, seed);
        var moving = await SimulatedFile.RecordAsync(calm with { Motion = true }, 400, seed);
        var resting = await SimulatedFile.RecordAsync(calm, 400, seed, markers: []);
        string[] plain = ["od", "hb", "bandpass:phase=zero"];
        string[] repairing = ["od", step, "hb", "bandpass:phase=zero"];
        static double[] Through(string[] steps, Recording recording)
        {
            var pipeline = new Pipeline([.. steps.Select(StageCatalog.Parse)]);
            return pipeline.Apply(recording.Main, recording.Montage).Samples.Values;
        }

        var truth = Through(plain, still);
        var error = Minus(Through(plain, moving), truth).RootMeanSquare();
        var errorLeft = Minus(Through(repairing, moving), truth).RootMeanSquare();
        var response = Minus(truth, Through(plain, resting));
        var responseLeft = Minus(Through(repairing, still), Through(repairing, resting));
        var kept = response.Covariance(responseLeft) / response.Variance();

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{step}: {errorLeft / error:P0} of the error and {kept:P0} of the response are left."
        );
        Assert.InRange(errorLeft / error, 0, 0.5);
        Assert.InRange(kept, 0.5, 1);
    }

    [Fact]
    public void The_median_deviation_equals_the_sorted_one_whatever_the_guess() =>
        Gen.Select(
                Gen.Int,
                Gen.OneOf(Gen.Int[1, 20], Gen.Int[4000, 9000]),
                Gen.Int[1, 30].Select(bits => 1 << bits),
                Gen.Double[0, 0.5]
            )
            .Sample(
                (seed, count, levels, guess) =>
                {
                    var random = new Random(seed);
                    var values = Sampled(1, count, _ => (double)random.Next(levels) / levels);
                    var sorted = values.Select(value => Math.Abs(value - 0.4)).Order().ToArray();
                    var expected = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;

                    Assert.Equal(expected, MedianDeviation.Of(values, 0.4, new double[count]));
                    Assert.Equal(expected, MedianDeviation.Near(guess, 0.1, values, 0.4, new double[count]));
                }
            );

    [Fact]
    public void The_sliding_median_equals_that_of_the_latest_values() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[0, 9].Array[1, 60])
            .Sample(
                (capacity, values) =>
                {
                    var median = new SlidingMedian(capacity);
                    foreach (var (index, value) in values.Index())
                    {
                        median.Add(value);
                        Assert.Equal(
                            values[..(index + 1)].TakeLast(capacity).Select(latest => (double)latest).Median(),
                            median.Value
                        );
                    }
                }
            );

    private static double[] Resting(int seed)
    {
        var random = new Random(seed);
        return Sampled(10, 300, seconds =>
            (0.01 * Math.Sin(2 * Math.PI * seconds / 10)) + (0.002 * random.NextDouble())
        );
    }

    private static double[] Shifted(double[] values, int atSeconds) =>
        [.. values.Select((value, sample) => value + (sample >= 10 * atSeconds ? 0.5 : 0))];

    private static double[] Minus(double[] left, double[] right) =>
        [.. left.Zip(right, (first, second) => first - second)];

    private static double[] Repaired(string step, double[] values) =>
        Density(10, [values]).Through(StageCatalog.Parse(step)).Samples.Values;

    private static RecordedStream Density(double rateHz, double[][] columns) =>
        StreamOf(
            StreamKind.OpticalDensity,
            rateHz,
            [.. columns.Select((column, index) => (Light(index + 1, 760), column))]
        );
}
