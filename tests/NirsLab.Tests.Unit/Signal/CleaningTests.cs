using System.Text.Json;
using MathNet.Numerics.Statistics;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Modes;
using NirsLab.Signal.Optics;
using NirsLab.Signal.Spectra;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the stages that remove artifacts, on signals whose clean form is known.</summary>
public sealed class CleaningTests
{
    private static readonly double[] Response = Sampled(10, 300, seconds => 0.5 * Math.Sin(2 * Math.PI * seconds / 40));
    private static readonly double[] Pulse = Sampled(10, 300, seconds => 0.1 * Math.Sin(2 * Math.PI * 1.1 * seconds));
    private static readonly double[] Clean = Sum(Response, Pulse);

    [Fact]
    public void The_smoothing_spline_and_Welchs_spectrum_equal_SciPys()
    {
        var reference = JsonSerializer.Deserialize<Dictionary<string, double[]>>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Signal/Reference/cleaning.json"))
        )!;

        AssertClose(reference["spline"], SmoothingSpline.Fit(reference["values"], 0.1, 0.99), 1e-7);
        AssertClose(reference["welchEven"], Welch.Of(reference["values"], 10, 16).Density);
        AssertClose(reference["welchOdd"], Welch.Of(reference["values"], 10, 15).Density);
    }

    [Fact]
    public void The_spline_takes_out_a_shift_and_leaves_a_clean_channel_as_it_is()
    {
        var shifted = Sum(Clean, Sampled(10, 300, seconds => seconds > 110 ? 8 : 0));

        var output = Hemoglobin(shifted, Clean).Through(new SplineCorrection());

        // What the response itself did during the artifact is lost with it.
        Assert.InRange(Error(output.Samples.Column(0), Clean), 0, Error(shifted, Clean) / 15);
        AssertClose(Clean, output.Samples.Column(1));
    }

    [Fact]
    public void The_wavelet_takes_out_spikes_and_rebuilds_a_clean_channel_exactly()
    {
        var spiked = Sum(Clean, Sampled(10, 300, seconds => seconds % 50 is > 20 and < 20.35 ? 6 : 0));

        var corrected = Hemoglobin(spiked).Through(new WaveletCorrection()).Samples.Column(0);
        Assert.InRange(Error(corrected, Clean), 0, Error(spiked, Clean) / 4);
        AssertClose(spiked, Hemoglobin(spiked).Through(new WaveletCorrection(Ranges: 1e9)).Samples.Column(0));
    }

    [Fact]
    public void PCA_removes_a_pattern_that_all_channels_share()
    {
        var movement = Sampled(10, 300, seconds => 20 * Math.Sin(2 * Math.PI * seconds / 7.5));
        double[] opposite = [.. Response.Select(value => -value)];

        var output = Hemoglobin(Sum(movement, Response), Sum(movement, opposite), movement).Through(new PcaFilter());

        Assert.InRange(Error(output.Samples.Column(0), Response), 0, 1e-3);
    }

    [Fact]
    public void CBSI_recovers_a_response_from_motion_that_moves_both_kinds_alike()
    {
        var motion = Sampled(10, 300, seconds => Math.Sin(2 * Math.PI * seconds / 5));
        double[] response = Sampled(10, 300, seconds => Math.Sin(2 * Math.PI * seconds / 30));

        var output = StreamOf(
                StreamKind.Hemoglobin,
                10,
                (Hbo(1), Sum(response, motion)),
                (Hbr(1), [.. motion.Zip(response, (noise, signal) => (noise - signal) / 3)])
            )
            .Through(new Cbsi());

        AssertClose(response, output.Column(Hbo(1)));
        AssertClose([.. response.Select(value => -value / 3)], output.Column(Hbr(1)));
    }

    [Theory]
    [InlineData(ScalpFit.Offline, 0.01)]
    [InlineData(ScalpFit.Recursive, 0.05)]
    internal void Short_channel_regression_takes_off_the_nearest_scalp_signal(ScalpFit fit, double tolerance)
    {
        var near = Sampled(10, 300, seconds => Math.Sin(2 * Math.PI * seconds / 10));
        var far = Sampled(10, 300, seconds => Math.Sin(2 * Math.PI * seconds / 3));
        Optode[] Row(double y, params double[] xs) =>
            [.. xs.Select((x, index) => new Optode(index + 1, "", null, new Point2(x, y)))];
        var montage = new Montage(
            Row(0, 0, 100, 10),
            [new(1, "", null, new Point2(0, 30)), .. Row(8, 0, 100, 10)[1..]]
        );

        var output = Hemoglobin(Sum(Response, [.. near.Select(value => 2 * value)]), far, near)
            .Through(new ShortChannelRegression(Fit: fit), montage);

        Assert.InRange(Error(output.Samples.Column(0)[600..], Response[600..]), 0, tolerance);
        Assert.Equal(near, output.Samples.Column(2));
    }

    [Fact]
    public async Task The_accelerometer_filter_more_than_halves_the_simulated_subjects_slow_motion_artifacts()
    {
        var settings = new SimulatorSettings
        {
            Accelerometer = true,
            Motion = true,
            MotionEffects = MotionEffects.Slow,
        };
        var still = await SimulatedFile.RecordAsync(settings with { Motion = false }, 300, 2);
        var moving = await SimulatedFile.RecordAsync(settings, 300, 2);
        double[] Through(Recording recording, params Stage[] more) =>
            new Pipeline([new OpticalDensity(), .. more, new BandPass(Phase: FilterPhase.Zero)])
                .Apply(recording.Main, StageContext.Of(recording, null))
                .Samples.Slice(1000, 2000)
                .Values;

        var before = Error(Through(moving), Through(still));
        var after = Error(Through(moving, new AccelerometerFilter()), Through(still));

        Assert.True(after < before / 2, $"{before} became {after}");
    }

    [Fact]
    public void Outlier_rejection_blanks_the_wild_channel_and_the_wild_trial_only()
    {
        var random = new Random(1);
        double[] Noise(double size) =>
            Sampled(10, 300, seconds => size * (random.NextDouble() - 0.5) * (seconds is > 122 and < 128 ? 30 : 1));
        var input = Hemoglobin(Noise(1), Noise(1.2), Noise(20), Noise(0.9), Noise(1.1));
        Marker[] trials = [.. Enumerable.Range(0, 9).Select(trial => new Marker(30 * trial, 10, "go"))];

        var output = new Pipeline([new OutlierRejection(OutlierTarget.Both)])
            .Apply(input, StageContext.Of(new Recording([input], Montage.Empty, trials), null))
            .Samples;

        Assert.Equal(
            [200, 200, 3000, 200, 200],
            Enumerable.Range(0, 5).Select(column => output.Column(column).Count(double.IsNaN))
        );
        Assert.True(double.IsNaN(output[1200, 0]) && double.IsNaN(output[1399, 0]));
    }

    [Fact]
    public void Empirical_modes_sum_to_the_signal_separate_its_waves_and_show_their_frequencies()
    {
        var modes = Emd.Decompose(Clean);
        var spectrum = HilbertHuang.Of(Clean, 10);
        var strongest = spectrum
            .Amplitudes.Index()
            .Select(row => (Hertz: spectrum.FrequenciesHz[row.Index], Amplitude: row.Item[100]))
            .OrderByDescending(row => row.Amplitude)
            .ToList();

        AssertClose(Clean, modes.Aggregate(Sum));
        Assert.True(Correlation.Pearson(modes[0], Pulse) > 0.98);
        var filtered = Hemoglobin(Clean).Through(new ModeFilter()).Samples.Column(0);
        Assert.True(Correlation.Pearson(filtered, Response) > 0.98);
        Assert.InRange(strongest[0].Hertz, 0.022, 0.028);
        Assert.InRange(strongest.First(row => row.Hertz > 0.1).Hertz, 1, 1.2);
    }

    private static RecordedStream Hemoglobin(params double[][] columns) =>
        StreamOf(StreamKind.Hemoglobin, 10, [.. columns.Select((column, index) => (Hbo(index + 1), column))]);

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a + b)];

    private static double Error(double[] actual, double[] truth) =>
        actual.Zip(truth, (a, b) => a - b).StandardDeviation();
}
