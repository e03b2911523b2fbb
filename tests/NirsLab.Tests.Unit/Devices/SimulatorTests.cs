using MathNet.Numerics.Statistics;
using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Optics;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks the simulated subject as the rest of the product sees it: through its intensities.</summary>
public sealed class SimulatorTests(ITestOutputHelper output)
{
    private const int RateHz = 10;

    private static readonly DeviceInfo Info = new SimulatorDevice(new(RateHz)).Info;
    private static readonly Pipeline Unfiltered = new([
        new OpticalDensity(IntensityReference.First, Seconds: 1),
        new BeerLambert(),
    ]);

    [Fact]
    public void The_cap_has_long_and_short_pairs_on_a_head()
    {
        var montage = Info.Montage;
        var distances = Info.Streams[0].Pairs().ToLookup(montage.IsShort, pair => montage.DistanceMm(pair)!.Value);

        Assert.Equal(
            [8, 8, 4, 4],
            Cap.Standard.Paths.Where(path => !path.IsShort).CountBy(path => path.Patch).Select(patch => patch.Value)
        );
        Assert.All(distances[false], distance => Assert.InRange(distance, 28, 31));
        Assert.Equal([8, 8, 8, 8], distances[true].Select(distance => Math.Round(distance)));
        Assert.All(montage.Sources.Concat(montage.Detectors), optode =>
            Assert.Equal(90, optode.PositionMm!.Value.DistanceTo(default), 1e-9)
        );
        Assert.Equal(
            [("Nz", 0, 89), ("LPA", -89, 0), ("RPA", 89, 0)],
            montage.Landmarks.Select(landmark =>
                (landmark.Label, (int)Math.Round(landmark.PositionMm.X), (int)Math.Round(landmark.PositionMm.Y))
            )
        );
    }

    [Fact]
    public async Task The_seed_decides_the_values()
    {
        static async Task<double[]> ValuesAsync(int seed)
        {
            var run = await DeviceRun.ReadAsync(new SimulatorDevice(new(RateHz)), speed: 1e6, seconds: 2, seed);
            return run.Samples(0).Values;
        }

        Assert.Equal(await ValuesAsync(7), await ValuesAsync(7));
        Assert.NotEqual(await ValuesAsync(7), await ValuesAsync(-7));
    }

    [Fact]
    public void Beer_Lambert_recovers_the_ground_truth()
    {
        // The same seed gives the same noise, so the difference from rest is the response alone.
        var subject = new SimulatedSubject(Cap.Standard, RateHz, seed: 3, time =>
            time >= 2 ? new SubjectTask(Activity.RightHand) : null
        );
        var active = Process(Unfiltered, subject.SampleUntil(12));
        var resting = Process(
            Unfiltered,
            new SimulatedSubject(Cap.Standard, RateHz, seed: 3, _ => null).SampleUntil(12)
        );

        Assert.All(Cap.Standard.Paths.Index(), path =>
        {
            double Found(Chromophore chromophore) =>
                Column(active, path.Item, chromophore)[^1] - Column(resting, path.Item, chromophore)[^1];
            Assert.Equal(subject.Evoked(path.Index).HboMicromolar, Found(Chromophore.Hbo), 1e-9);
            Assert.Equal(subject.Evoked(path.Index).HbrMicromolar, Found(Chromophore.Hbr), 1e-9);
        });
    }

    [Fact]
    public void At_rest_there_are_a_pulse_breathing_and_Mayer_waves_which_short_pairs_share()
    {
        var rest = Process(Unfiltered, new SimulatedSubject(Cap.Standard, RateHz, seed: 5, _ => null).SampleUntil(600));
        var longPath = Cap.Standard.Paths[0];
        var shortPath = Cap.Standard.Paths.First(path => path.IsShort);

        // Differences flatten the falling spectrum of the drift, which leaves the rhythms as peaks.
        double[] Steps(LightPath path)
        {
            var hbo = Column(rest, path, Chromophore.Hbo);
            return [.. hbo.Zip(hbo.Skip(1), (earlier, later) => later - earlier)];
        }

        var steps = Steps(shortPath);
        double PowerAt(double hz)
        {
            var real = steps.Select((step, sample) => step * Math.Cos(Math.Tau * hz * sample / RateHz)).Sum();
            var imaginary = steps.Select((step, sample) => step * Math.Sin(Math.Tau * hz * sample / RateHz)).Sum();
            return (real * real) + (imaginary * imaginary);
        }

        double Power(double lowHz, double highHz) =>
            Enumerable.Range(0, 60).Average(bin => PowerAt(lowHz + ((highHz - lowHz) * bin / 60)));

        Assert.True(Power(0.95, 1.25) > 5 * Power(0.55, 0.75));
        Assert.True(Power(0.25, 0.35) > 2 * Power(0.16, 0.21));
        Assert.True(Power(0.08, 0.12) > 2 * Power(0.02, 0.06));
        Assert.InRange(Correlation.Pearson(Steps(longPath), steps), 0.6, 0.99);
    }

    [Theory(Explicit = true)]
    [InlineData(false, 0.85, 0.97)]
    [InlineData(true, 0.6, 0.8)]
    public void On_the_live_map_the_other_side_leads_in_most_trials_but_not_in_all(
        bool imagined,
        double minShare,
        double maxShare
    )
    {
        const int Trials = 8;
        static double Onset(int trial) => 20 + (27 * trial);
        static Activity Hand(int trial, int seed) =>
            ((trial / 2) + trial + seed) % 2 == 0 ? Activity.LeftHand : Activity.RightHand;

        var leads = new List<double>();
        for (var seed = 0; seed < 50; seed++)
        {
            SubjectTask? TaskAt(double time) =>
                Enumerable
                    .Range(0, Trials)
                    .Where(trial => time - Onset(trial) is >= 0 and < 10)
                    .Select(trial => new SubjectTask(Hand(trial, seed), imagined))
                    .FirstOrDefault();
            var live = Process(
                Pipeline.Live(Info.Streams[0]),
                new SimulatedSubject(Cap.Standard, RateHz, seed, TaskAt).SampleUntil(Onset(Trials))
            );

            // What the eye sees: the mean HbO of each motor patch in the second half of the cue, with no baseline taken
            // off.
            double Mean(Patch patch, int trial) =>
                Cap
                    .Standard.Paths.Where(path => path.Patch == patch && !path.IsShort)
                    .Average(path =>
                        Column(live, path, Chromophore.Hbo)
                            .Skip((int)(Onset(trial) + 5) * RateHz)
                            .Take(5 * RateHz)
                            .Average()
                    );
            for (var trial = 0; trial < Trials; trial++)
            {
                var rightMinusLeft = Mean(Patch.RightMotor, trial) - Mean(Patch.LeftMotor, trial);
                leads.Add(Hand(trial, seed) == Activity.LeftHand ? rightMinusLeft : -rightMinusLeft);
            }
        }

        double Share(double marginMicromolar) => leads.Count(lead => lead > marginMicromolar) / (double)leads.Count;
        output.WriteLine(
            $"Leads in {Share(0):P1} of {leads.Count} trials, by over 0.05 µM in {Share(0.05):P1}; "
                + $"median {leads.Median():0.00} µM."
        );
        Assert.InRange(Share(0), minShare, maxShare);
        Assert.True(imagined || Share(0.05) > 0.7);
    }

    private static RecordedStream Process(Pipeline pipeline, SampleBlock intensities) =>
        pipeline.Apply(new RecordedStream(Info.Streams[0], intensities), Info.Montage);

    private static double[] Column(RecordedStream stream, LightPath path, Chromophore chromophore) =>
        stream.Samples.Column(stream.Info.IndexOf(new HemoglobinKey(path.Pair, chromophore)));
}
