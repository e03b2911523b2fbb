using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;
using NirsLab.Devices.Simulator;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Devices.Simulator.SimulatedFaultKind;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks the simulated subject's EEG, accelerometer, motion and faults.</summary>
public sealed class SimulatorExtrasTests(ITestOutputHelper output)
{
    private static readonly SimulatorSettings AllSensors = new() { Eeg = true, Accelerometer = true };

    [Fact]
    public async Task More_sensors_leave_the_light_as_it_was_and_the_accelerometer_never_trails_it()
    {
        await using var plain = await new SimulatorSettings().OpenAsync(CancellationToken.None);
        await using var device = await AllSensors.OpenAsync(CancellationToken.None);

        var run = await DeviceRun.ReadAsync(device, speed: 7, seconds: 5);

        var plainRun = await DeviceRun.ReadAsync(plain, speed: 7, seconds: 5);
        Assert.Equal(plainRun.Samples(0, 5).Values, run.Samples(0, 5).Values);
        Assert.Equal(
            [("Intensity", 10.0, 56), ("EEG", 250, 12), ("Motion", 50, 3)],
            device.Info.Streams.Select(stream => (stream.Name, stream.RateHz, stream.Channels.Count))
        );
        Assert.Equal(
            device.Info.Streams[1].Channels.Select(channel => channel.Name),
            device.Info.Montage.Electrodes.Select(electrode => electrode.Label)
        );
        const int LightStream = 0;
        const int AccelerometerStream = 2;
        var latestMotionSeconds = -1.0;
        foreach (var (stream, block) in run.Blocks)
        {
            if (stream == AccelerometerStream)
            {
                latestMotionSeconds = block.TimesSeconds[^1];
            }
            else if (stream == LightStream)
            {
                Assert.True(block.TimesSeconds[^1] <= latestMotionSeconds);
            }
        }
    }

    [Theory]
    [InlineData(Activity.RightHand, 1, "C3", 8, 13, 0.15, 0.45)]
    [InlineData(Activity.RightHand, 1, "C3", 16, 26, 0.3, 0.7)]
    [InlineData(Activity.RightHand, 1, "C4", 8, 13, 0.65, 0.9)]
    [InlineData(Activity.LeftHand, 1, "C4", 8, 13, 0.15, 0.45)]
    [InlineData(Activity.Mental, 0.3, "Fz", 4, 8, 1.05, 1.5)]
    [InlineData(Activity.Mental, 1, "Fz", 4, 8, 1.5, 4)]
    public async Task A_task_changes_the_power_of_its_rhythm(
        Activity activity,
        double effort,
        string site,
        double lowHz,
        double highHz,
        double min,
        double max
    )
    {
        var settings = new SimulatorSettings(2)
        {
            Eeg = true,
            Montage = BuiltInMontages.All[0].Montage with { Electrodes = [TenFive.Find(site)!] },
        };
        async Task<double> PowerAsync(SubjectTask? task)
        {
            var recording = await SimulatedFile.RecordAsync(settings, 40, 2, [new Marker(0, 40, "task")], _ => task);
            return Power(recording.Streams[1].Column(new LabelKey(site)), lowHz, highHz);
        }

        var inTask = await PowerAsync(new SubjectTask(activity, Effort: effort));
        var atRest = await PowerAsync(null);
        var ratio = inTask / atRest;

        output.WriteLine($"{activity} {effort} at {site}, {lowHz}–{highHz} Hz: {ratio:0.00} of the power at rest.");
        Assert.InRange(ratio, min, max);
    }

    [Fact]
    public async Task At_rest_the_spectrum_falls_as_one_over_f_with_a_mains_line_and_blinks_are_frontal()
    {
        var recording = await SimulatedFile.RecordAsync(AllSensors, 24);
        var eeg = recording.Streams[1];
        var front = eeg.Column(new LabelKey("Fp1"));
        var back = eeg.Column(new LabelKey("Oz"));

        // 1/f noise has the same power in every octave.
        Assert.InRange(Power(back, 2, 4) / Power(back, 16, 32), 0.6, 1.7);
        Assert.True(Power(back, 49.9, 50.1) > 2 * Power(back, 47.9, 48.1));
        Assert.True(front.Max() > 90 && back.Max() < 70);
    }

    [Fact]
    public async Task Slow_effects_follow_the_accelerometer_by_up_to_1200_ms()
    {
        var still = await SimulatedFile.RecordAsync(120);
        var moved = await SimulatedFile.RecordAsync(
            new SimulatorSettings
            {
                Accelerometer = true,
                Motion = true,
                MotionEffects = MotionEffects.Slow,
            },
            120
        );
        var bow = moved.Streams[1].Column(new LabelKey("accel_y"));

        (double Seconds, double R) BestLag(double[] artifact)
        {
            // Lags are in samples of the light, and the accelerometer has five to each of those.
            double CorrelationAt(int lag)
            {
                var lagged = Enumerable.Range(20, 1160).Select(sample => -bow[5 * (sample - lag)]);
                return Correlation.Pearson(artifact[20..^20], lagged);
            }

            var best = Enumerable.Range(-20, 41).MaxBy(CorrelationAt);
            return (best / 10.0, CorrelationAt(best));
        }

        // On the midline, only bowing moves blood. Jolts shake the accelerometer too, and keep the fit below 1.
        var midline = Cap.Standard.Paths.Index().Where(path => Math.Abs(path.Item.MidpointMm.X) < 15);
        var lagsSeconds = midline.Select(path => BestLag(Artifact(moved, still, 2 * path.Index))).ToArray();

        Assert.All(lagsSeconds, fit => Assert.True(fit is { Seconds: >= 0 and <= 1.2, R: > 0.8 }, $"{fit}"));
        Assert.True(lagsSeconds.DistinctBy(fit => fit.Seconds).Count() > 1);
    }

    [Fact]
    public async Task Spikes_pass_and_shifts_stay()
    {
        var still = await SimulatedFile.RecordAsync(120);
        async Task<double[]> ArtifactsAsync(MotionEffects effects)
        {
            var moved = await SimulatedFile.RecordAsync(
                new SimulatorSettings { Motion = true, MotionEffects = effects },
                120
            );
            return Enumerable
                .Range(0, 56)
                .Select(channel => Artifact(moved, still, channel))
                .MaxBy(artifact => artifact.MaximumAbsolute())!;
        }

        var spikes = await ArtifactsAsync(MotionEffects.Spikes);
        var shifts = await ArtifactsAsync(MotionEffects.Shifts);

        Assert.True(spikes.MaximumAbsolute() > 0.05 && spikes.Count(value => value != 0) < 100);
        Assert.True(shifts.MaximumAbsolute() > 0.02 && shifts[^1] != 0);
    }

    [Theory]
    [InlineData(Loose, "S2", "S2_", 0.09, 0.11, 5e-4, 2e-3)]
    [InlineData(Dark, "D3", "_D3 ", 0, 1e-4, 1e-6, 1e-5)]
    [InlineData(Saturated, "s2", "S2_", 4, 4, 0, 0)]
    [InlineData(Noisy, "D3", "_D3 ", 0.1, 0.6, 0.015, 0.15)]
    [InlineData(Flat, "Cz", "Cz", 0, 0, 0, 0)]
    [InlineData(Railed, "Cz", "Cz", 187_500, 187_500, 0, 0)]
    [InlineData(Mains, "Cz", "Cz", -30, 30, 130, 155)]
    public async Task A_fault_spoils_its_own_channels_while_it_lasts(
        SimulatedFaultKind kind,
        string target,
        string inName,
        double minMean,
        double maxMean,
        double minSpread,
        double maxSpread
    )
    {
        var sound = await SimulatedFile.RecordAsync(AllSensors, 5);
        var faulty = await SimulatedFile.RecordAsync(AllSensors with { Faults = [new(kind, target, 1, 4)] }, 5);

        foreach (var (before, after) in sound.Streams.Zip(faulty.Streams))
        {
            var during = (int)before.Info.RateHz..(4 * (int)before.Info.RateHz);
            foreach (var channel in before.Info.Channels)
            {
                var expected = before.Column(channel.Key);
                var actual = after.Column(channel.Key);
                if (channel.Name.Contains(inName, StringComparison.Ordinal))
                {
                    Assert.InRange(actual[during].Average(), minMean, maxMean);
                    Assert.InRange(actual[during].StandardDeviation(), minSpread, maxSpread);
                    actual[during].CopyTo(expected.AsSpan(during));
                }

                Assert.True(expected.SequenceEqual(actual), channel.Name);
            }
        }
    }

    [Theory]
    [InlineData(Dark, "S8", true, 0, "source or detector")]
    [InlineData(Loose, "Cz", true, 0, "source or detector")]
    [InlineData(Flat, "S1", true, 0, "one of the electrodes Fp1")]
    [InlineData(Flat, "Cz", false, 0, "EEG is off")]
    [InlineData(Dark, "S1", false, 10, "end after it begins")]
    [InlineData(Dark, "S1", false, double.NaN, "0 s or later")]
    public Task A_fault_that_cannot_happen_is_refused(
        SimulatedFaultKind kind,
        string target,
        bool eeg,
        double fromSeconds,
        string reason
    ) =>
        Wait.RefusedAsync(reason, () =>
            new SimulatorSettings { Eeg = eeg, Faults = [new(kind, target, fromSeconds, 10)] }.OpenAsync(
                CancellationToken.None
            )
        );

    private static double[] Artifact(Recording moved, Recording still, int channel) =>
        [
            .. moved
                .Main.Samples.Column(channel)
                .Zip(still.Main.Samples.Column(channel), (disturbed, clean) => -Math.Log(disturbed / clean)),
        ];

    private static double Power(double[] microvolts, double lowHz, double highHz)
    {
        var spectrum = Array.ConvertAll(microvolts, value => new Complex(value, 0));
        Fourier.Forward(spectrum);
        bool IsInBand(int bin)
        {
            var hz = bin * Electroencephalogram.RateHz / spectrum.Length;
            return hz >= lowHz && hz < highHz;
        }

        return spectrum.Where((_, bin) => IsInBand(bin)).Sum(value => value.Magnitude * value.Magnitude);
    }
}
