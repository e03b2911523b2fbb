using NirsLab.Analysis.Responses;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;
using NirsLab.Signal;
using NirsLab.Signal.Filters;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the general linear model, offline and live.</summary>
public sealed class GlmTests(ITestOutputHelper output)
{
    private static readonly Marker[] Hands =
    [
        .. Enumerable
            .Range(0, 14)
            .Select(trial => new Marker(25 + (32 * trial), 10, trial % 2 == 0 ? "right" : "left")),
    ];
    private static readonly Task<Recording> Subject = SimulatedFile.RecordAsync(
        new SimulatorSettings(),
        480,
        markers: Hands,
        taskOf: marker => new SubjectTask(marker.Label == "right" ? Activity.RightHand : Activity.LeftHand)
    );

    [Fact]
    public async Task The_peak_the_best_channel_and_the_centre_of_gravity_lie_over_the_hand_area()
    {
        var recording = await Subject;
        var glm = Fit(recording);
        var montage = recording.Montage;
        var right = glm
            .Estimates.Where(estimate => estimate is { Condition: "right", Channel.Chromophore: Chromophore.Hbo })
            .ToList();
        var peak = right.MaxBy(estimate => estimate.T)!;
        AssertNear("C3", Midpoint(montage, peak.Channel.Pair));
        Assert.True(peak.Q < 0.001);
        Assert.DoesNotContain(right, estimate => montage.IsShort(estimate.Channel.Pair));
        var leftPeak = glm.Contrast("left", "right").MaxBy(estimate => estimate.T)!;
        AssertNear("C4", Midpoint(montage, leftPeak.Channel.Pair));

        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, montage);
        var best = BestChannels.Rank(hemoglobin, montage, Hands, "right", ResponseShape.Gamma)[0];
        AssertNear("C3", Midpoint(montage, best.Pair));
        Assert.True(best.Separation > 0.2);

        var responses = right.ToDictionary(estimate => estimate.Channel.Pair, estimate => estimate.Beta);
        var centre = CentreOfGravity.OfPairs(montage, responses, Hemisphere.Left)!.Value;
        AssertNear("C3", centre with { Z = TenFive.At("C3").Z });
        Assert.True(CentreOfGravity.OfPairs(montage, responses, Hemisphere.Both)!.Value.X < -10);
    }

    [Fact]
    public void The_landmarks_decide_which_side_is_left()
    {
        static Point3 Turned(Point3 place) => new(-place.X + 200, -place.Y, place.Z);
        static Optode At(int index, string position) => new(index, position, Turned(TenFive.At(position)), null);
        var montage = new Montage([At(1, "FC3"), At(2, "FC4")], [At(1, "CP3"), At(2, "CP4")])
        {
            Landmarks =
            [
                .. TenFive.Landmarks.Select(landmark => landmark with { PositionMm = Turned(landmark.PositionMm) }),
            ],
        };
        var light = CentreOfGravity.OfPairs(
            montage,
            new Dictionary<OptodePair, double> { [new(1, 1)] = -1, [new(2, 2)] = 5 },
            Hemisphere.Left
        );
        var eeg = CentreOfGravity.OfElectrodes(
            montage,
            new Dictionary<string, double>
            {
                ["c3"] = -30,
                ["C4"] = 50,
                ["EOG"] = -90,
            },
            Hemisphere.Both
        );
        Assert.InRange(light!.Value.DistanceTo(eeg!.Value), 0, 10);
        Assert.Null(CentreOfGravity.Of([(new Point3(5, 0, 0), 1)], Hemisphere.Left));
    }

    [Fact]
    public void Two_hours_with_a_gap_give_back_a_known_height()
    {
        const int Channels = 16;
        const double GapSeconds = 17;
        var evenTimes = Enumerable.Range(0, 7200 * 25).Select(sample => sample / 25.0);
        double[] times = [.. evenTimes.Select(seconds => seconds < 3600 ? seconds : seconds + GapSeconds)];
        Marker[] trials = [.. Enumerable.Range(0, 170).Select(trial => new Marker(20 + (41 * trial), 10, "task"))];
        var response = TwoGamma.ResponseTo(trials, 1 / 25.0, 7217 * 25);
        var peak = response.Max();
        var random = new Random(1);
        var values = new double[times.Length * Channels];
        for (var index = 0; index < values.Length; index++)
        {
            var sample = (int)Math.Round(times[index / Channels] * 25);
            values[index] = (0.5 * response[sample] / peak) + random.NextDouble();
        }

        var info = new StreamInfo(
            "Hb",
            StreamKind.Hemoglobin,
            25,
            [
                .. Enumerable
                    .Range(1, Channels)
                    .Select(source => new Channel(
                        new HemoglobinKey(new(source, 1), Chromophore.Hbo),
                        Units.Micromolar
                    )),
            ]
        );
        var glm = Glm.Fit(
            new RecordedStream(info, new SampleBlock(times, values, Channels)),
            Montage.Empty,
            trials,
            new(),
            default
        );
        Assert.Equal(Channels, glm.Estimates.Count(estimate => Math.Abs(estimate.Beta - 0.5) < 0.02));
    }

    [Fact]
    public async Task Missing_samples_cost_only_their_own_channel()
    {
        var recording = await Subject;
        var whole = Hemoglobin(recording);
        var montage = recording.Montage;
        var pairs = whole.Info.Pairs();
        var dead = pairs.First(pair => !montage.IsShort(pair));
        var holed = pairs.Last(pair => !montage.IsShort(pair));
        RecordedStream Without(params (OptodePair Pair, int From, int To)[] holes)
        {
            var samples = whole.Samples.Slice(0, whole.Samples.SampleCount);
            foreach (var (pair, from, to) in holes)
            {
                var hboColumn = 2 * pairs.ToList().IndexOf(pair);
                for (var sample = from; sample < Math.Min(to, samples.SampleCount); sample++)
                {
                    samples.Values.AsSpan((sample * samples.ChannelCount) + hboColumn, 2).Fill(double.NaN);
                }
            }

            return new RecordedStream(whole.Info, samples);
        }

        var before = Fit(recording);
        var after = Glm.Fit(Without((dead, 0, int.MaxValue), (holed, 1000, 1500)), montage, Hands, new(), default);
        Assert.Equal(
            before.Estimates.Where(row => row.Channel.Pair != dead && row.Channel.Pair != holed).Select(row => row.T),
            after.Estimates.Where(row => row.Channel.Pair != holed).Select(row => row.T)
        );
        Assert.Equal(4, after.Estimates.Count(row => row.Channel.Pair == holed));
        Assert.Contains("2 of", Assert.Single(after.Notices));
        var withShortHole = Without((pairs.First(montage.IsShort), 0, 300));
        Assert.Equal(before.Estimates.Count, Glm.Fit(withShortHole, montage, Hands, new(), default).Estimates.Count);
    }

    [Fact]
    public async Task Odd_designs_are_fitted_noticed_or_refused()
    {
        var recording = await Subject;
        Assert.Contains(
            "no markers",
            Assert.Throws<InputException>(() => Fit(recording with { Markers = [] })).Message
        );
        Assert.Contains(
            "within the data",
            Assert.Throws<InputException>(() => Fit(recording with { Markers = [new(9000, 5, "late")] })).Message
        );
        Assert.Collection(
            Fit(recording with { Markers = [new(25, 0, "once")] }).Notices,
            notice => Assert.Contains("has one trial", notice),
            notice => Assert.Contains("no duration", notice)
        );

        var twins = Fit(recording with { Markers = [Hands[0], Hands[0] with { Label = "twin" }] });
        Assert.Equal(["right"], twins.Conditions);
        Assert.Collection(
            twins.Notices,
            notice => Assert.Contains("\"twin\" is left out", notice),
            notice => Assert.Contains("\"right\" has one trial", notice)
        );
        Assert.Throws<InputException>(() => twins.Contrast("right", "twin"));
    }

    [Fact]
    public async Task The_live_map_finds_the_hand_area()
    {
        var recording = await Subject;
        var live = Live(recording, Hands);
        var pairs = recording.Main.Info.Pairs();
        var values = live.TValues(0);
        Assert.Equal(pairs.Select(recording.Montage.IsShort), values.Select(double.IsNaN));
        Assert.True(values.Max() > 3);
        AssertNear("C3", Midpoint(recording.Montage, pairs[Array.IndexOf(values, values.Max())]));
        Assert.All(Live(recording, [Hands[0]]).TValues(1), value => Assert.True(double.IsNaN(value)));
    }

    [Theory]
    [InlineData(150)]
    [InlineData(400, Explicit = true)]
    public async Task The_live_map_is_quiet_without_a_response(double seconds)
    {
        var values = new List<double>();
        var random = new Random(1);
        for (var seed = 1; seed <= 12; seed++)
        {
            var recording = await SimulatedFile.RecordAsync(new SimulatorSettings(5), seconds, seed, markers: []);
            foreach (var duration in new[] { 0, 5, 10, 20 })
            {
                values.AddRange(
                    Live(recording, RandomTrials(random, seconds, duration, "right")).TValues(0).Where(double.IsFinite)
                );
            }
        }

        var share = values.Average(value => Math.Abs(value) > 2 ? 1.0 : 0);
        output.WriteLine($"{seconds} s: {share:P1} of {values.Count}");
        Assert.InRange(share, 0.015, 0.09);
    }

    [Theory(Explicit = true)]
    [InlineData("blocks/run-1.nirs")]
    [InlineData("blocks/run-2.nirs")]
    [InlineData("blocks/run-3.nirs")]
    [InlineData("snirf/nirsport2-unmarked-13min.snirf")]
    public void Random_markers_are_seldom_significant(string file)
    {
        var recording = RecordingFiles.Read(Corpus.Recording(file), new ReadOptions());
        var hemoglobin = Hemoglobin(recording);
        var random = new Random(1);
        double SignificantShare(double duration)
        {
            var estimates = new List<GlmEstimate>();
            for (var draw = 0; draw < 60; draw++)
            {
                var trials = RandomTrials(random, hemoglobin.EndSeconds, duration, "random");
                estimates.AddRange(
                    Glm.Fit(hemoglobin, recording.Montage, trials, new GlmSettings(), default).Estimates
                );
            }

            return estimates.Average(estimate => estimate.P < 0.05 ? 1.0 : 0);
        }

        double[] shares = [SignificantShare(0), SignificantShare(10), SignificantShare(20)];
        output.WriteLine($"{file}: {string.Join(", ", shares.Select(share => $"{share:P1}"))}");
        Assert.All(shares, share => Assert.InRange(share, 0.005, 0.08));
    }

    private static List<Marker> RandomTrials(Random random, double seconds, double duration, string label)
    {
        var trials = new List<Marker>();
        var onset = 5 + (30 * random.NextDouble());
        while (onset < seconds - duration - 5)
        {
            trials.Add(new Marker(onset, duration, label));
            onset += (2 * duration) + 5 + (20 * random.NextDouble());
        }

        return trials;
    }

    [Fact]
    public void The_live_map_filters_its_model_as_the_rigs_pipeline_filters_the_signal()
    {
        var pair = new OptodePair(1, 1);
        var info = new StreamInfo(
            "Hb",
            StreamKind.Hemoglobin,
            10,
            [new(new HemoglobinKey(pair, Chromophore.Hbo), Units.Micromolar)]
        );
        double[] times = [.. Enumerable.Range(0, 6000).Select(sample => sample / 10.0)];
        Marker[] cues = [.. Enumerable.Range(1, 13).Select(trial => new Marker(40 * trial, 10, "tap"))];
        var noise = new Random(1);
        var response = ResponseModel.At(times, cues, ResponseShape.TwoGamma);
        var values = Array.ConvertAll(response, value => value + noise.NextDouble() - 0.5);
        var slow = new Pipeline([new LowPass(CutOffHz: 0.03)]);
        var filtered = slow.Start(info, Montage.Empty).Process(new SampleBlock(times, values, channelCount: 1));

        double TWith(Pipeline pipeline)
        {
            var live = new RecursiveGlm(info, Montage.Empty, ["tap"], pipeline);
            live.Take(filtered, cues);
            return live.TValues(condition: 0)[0];
        }

        Assert.True(TWith(slow) > 10, $"{TWith(slow)}");
        Assert.True(TWith(slow) > 3 * TWith(Pipeline.Live(info)), $"{TWith(slow)} and {TWith(Pipeline.Live(info))}");
    }

    private static RecursiveGlm Live(Recording recording, IReadOnlyList<Marker> cues)
    {
        var (info, samples) = Pipeline.Live(recording.Main.Info).Apply(recording.Main, recording.Montage);
        var live = new RecursiveGlm(info, recording.Montage, ["right", "left"], Pipeline.Live(info));

        for (var first = 0; first < samples.SampleCount; first += 7)
        {
            var block = samples.Slice(first, Math.Min(7, samples.SampleCount - first));
            live.Take(block, [.. cues.Where(cue => cue.OnsetSeconds <= block.TimesSeconds[^1])]);
        }

        return live;
    }

    private static RecordedStream Hemoglobin(Recording recording) =>
        Glm.Preprocessing(recording.Main.Info).Apply(recording.Main, recording.Montage);

    private static Glm Fit(Recording recording) =>
        Glm.Fit(Hemoglobin(recording), recording.Montage, recording.Markers, new(), default);

    private static Point3 Midpoint(Montage montage, OptodePair pair)
    {
        var sourceMm = montage.Source(pair.Source)!.PositionMm!.Value;
        var detectorMm = montage.Detector(pair.Detector)!.PositionMm!.Value;
        return sourceMm.Plus(detectorMm).Times(0.5);
    }

    private static void AssertNear(string position, Point3 placeMm) =>
        Assert.InRange(placeMm.DistanceTo(TenFive.At(position)), 0, 35);
}
