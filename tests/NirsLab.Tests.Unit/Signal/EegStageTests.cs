using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Devices.Simulator;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Eeg;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the EEG reference, eye regression and the Hilbert transform.</summary>
public class EegStageTests
{
    private const double NaN = double.NaN;

    [Theory]
    [InlineData("", new[] { 1.0, 2, 6, 50 }, new[] { -2.0, -1, 3, 50 })]
    [InlineData("", new[] { 1, NaN, 7, 50 }, new[] { -3, NaN, 3, 50 })]
    [InlineData("m1+M2", new[] { 1.0, 2, 6, 50 }, new[] { -3.0, -2, 2, 50 })]
    [InlineData("M1+M2", new[] { 1, double.PositiveInfinity, 6, 50 }, new[] { -5, NaN, 0, 50 })]
    [InlineData("M1", new[] { 1, NaN, 7, 50 }, new[] { -3, NaN, 3, 50 })]
    public void The_reference_is_the_mean_of_its_known_electrodes(string electrodes, double[] row, double[] expected) =>
        Assert.Equal(
            expected,
            Eeg("Cz M1 M2 VEOG", [.. row.Select(value => new[] { value })])
                .Through(new EegReference(electrodes))
                .Samples.Values
        );

    [Theory]
    [InlineData("reference:electrodes=A1", "EEG reference: electrodes names 'A1', but the channels are Cz.")]
    [InlineData("reference", "EEG reference: a common average needs at least two")]
    [InlineData("eye-regression:channels=Cz+Fp1", "Eye regression: channels names 'Fp1'")]
    [InlineData("eye-regression", "Eye regression: there is no EOG")]
    public void Names_the_channels_that_it_lacks(string step, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InputException>(() => Eeg("Cz", [1]).Through(StageCatalog.Parse(step))).Message
        );

    [Fact]
    public void Offline_eye_regression_leaves_the_least_squares_residual_and_prefers_EOG_to_frontopolar_channels()
    {
        var vertical = Noise(1);
        var independent = Noise(2);
        var brain = Noise(3);
        double[] horizontal = [.. vertical.Zip(independent, (first, second) => 900 + first + second)];
        double[] target =
        [
            .. brain.Select((value, sample) => value + (0.4 * vertical[sample]) - (0.2 * horizontal[sample])),
        ];
        var slopes = Fit.MultiDim(
            [.. vertical.Zip(horizontal, (first, second) => new[] { first, second })],
            target,
            intercept: true
        );
        var verticalMean = vertical.Mean();
        var horizontalMean = horizontal.Mean();

        var cleaned = Eeg("Fp1 VEOG HEOG", target, vertical, horizontal)
            .Through(new EyeRegression(Fit: EyeFit.Offline))
            .Samples;

        AssertClose(
            [
                .. target.Select(
                    (value, sample) =>
                        value
                        - (slopes[1] * (vertical[sample] - verticalMean))
                        - (slopes[2] * (horizontal[sample] - horizontalMean))
                ),
            ],
            cleaned.Column(0),
            1e-7
        );
        Assert.Equal(vertical, cleaned.Column(1));
    }

    [Theory]
    [InlineData(EyeFit.Offline)]
    [InlineData(EyeFit.Recursive)]
    internal void A_dead_a_constant_and_a_repeated_eye_channel_change_nothing(EyeFit fit)
    {
        var eye = Noise(1);
        double[] target = [.. eye.Zip(Noise(2), (first, second) => first + second)];
        var stage = new EyeRegression(Fit: fit);

        var dead = Array.ConvertAll(eye, _ => NaN);
        var constant = Array.ConvertAll(eye, _ => 3.3);

        var alone = Eeg("Cz EOG", target, eye).Through(stage);
        var amongOthers = Eeg("Cz EOG1 EOG2 EOG3 EOG4", target, dead, constant, eye, eye).Through(stage);

        AssertClose(alone.Samples.Column(0), amongOthers.Samples.Column(0));
    }

    [Theory]
    [InlineData(NaN)]
    [InlineData(double.MaxValue)]
    public void Recursive_eye_regression_recovers_with_the_eye_channel(double fault)
    {
        var eye = Noise(1);
        var target = Array.ConvertAll(eye, value => value / 2);
        Array.Fill(eye, fault, 500, 20);

        var cleaned = Eeg("Cz EOG", target, eye).Through(new EyeRegression()).Samples.Column(0);

        Assert.All(cleaned, value => Assert.True(double.IsFinite(value)));
        Assert.InRange(cleaned[2000..].StandardDeviation() / target.StandardDeviation(), 0, 0.02);
    }

    [Theory]
    [InlineData(EyeFit.Offline)]
    [InlineData(EyeFit.Recursive)]
    internal async Task The_simulated_subjects_blinks_leave_the_frontal_channels(EyeFit fit)
    {
        var recording = await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, 120);
        var eeg = recording.Streams.Single(stream => stream.Info.Kind == StreamKind.Eeg);
        var eye = eeg.Column(new LabelKey("Fp1"));
        double BlinkHeight(RecordedStream stream)
        {
            var values = stream.Column(new LabelKey("Fz"));
            var inBlinks = values.Where((_, sample) => sample > 5000 && eye[sample] > 70);
            return inBlinks.Mean() - values.Median();
        }

        var before = BlinkHeight(eeg);
        var after = BlinkHeight(eeg.Through(new EyeRegression(Fit: fit)));

        TestContext.Current.TestOutputHelper?.WriteLine($"Blinks at Fz: {before:0.0} µV before, {after:0.0} µV after.");
        Assert.InRange(before, 10, 150);
        Assert.InRange(Math.Abs(after), 0, before / 3);
    }

    [Fact]
    public void The_envelope_and_phase_of_a_modulated_rhythm_are_its_height_and_angle()
    {
        static double Height(double seconds) => 2 + Math.Sin(Math.Tau * seconds);
        var input = Eeg("Cz", Sampled(250, 3, seconds => Height(seconds) * Math.Cos((Math.Tau * 10 * seconds) + 0.1)));

        var phase = input.Through(new Hilbert(HilbertOutput.Phase));

        AssertClose(Sampled(250, 3, Height), input.Through(new Hilbert()).Samples.Values);
        AssertClose(
            Sampled(250, 3, seconds => Math.IEEERemainder((Math.Tau * 10 * seconds) + 0.1, Math.Tau)),
            phase.Samples.Values
        );
        Assert.Equal("rad", phase.Info.Channels[0].Unit);
    }

    [Fact]
    public void A_constants_envelope_is_its_size_and_missing_values_stay_missing() =>
        Assert.Equal([3, NaN, 3, 3], Eeg("Cz", [-3, NaN, -3, -3]).Through(new Hilbert()).Samples.Values);

    private static RecordedStream Eeg(string labels, params double[][] columns) =>
        StreamOf(
            StreamKind.Eeg,
            250,
            [.. labels.Split(' ').Select(label => (ChannelKey)new LabelKey(label)).Zip(columns)]
        );

    private static double[] Noise(int seed)
    {
        var random = new Random(seed);
        return Sampled(250, 12, _ => random.NextDouble());
    }
}
