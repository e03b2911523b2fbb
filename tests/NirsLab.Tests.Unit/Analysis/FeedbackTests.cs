using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the levels that neurofeedback shows, its sham arms and its alarm rates.</summary>
public sealed class FeedbackTests
{
    private static readonly Marker[] Cues = [new(10, 10, "up"), new(40, 10, "up")];

    // S1_D1 is on the left, and S2_D2 on the right.
    private static readonly Montage Probe = new(
        [OptodeAt(1, xMm: -60), OptodeAt(2, xMm: 60)],
        [OptodeAt(1, xMm: -30), OptodeAt(2, xMm: 30)]
    );

    private static readonly StreamInfo Hemoglobin = new(
        "Hb",
        StreamKind.Hemoglobin,
        4,
        [.. new[] { Hbo(1), Hbr(1), Hbo(2), Hbr(2) }.Select(key => new Channel(key, Units.Micromolar))]
    );

    private static readonly FeedbackDesign Left = new(FeedbackDisplay.Thermometer)
    {
        Region = new Region(HeadArea.Left),
        FullScaleMicromolar = 2,
    };

    [Theory]
    [InlineData(FeedbackDisplay.Thermometer, new[] { 0.375 })]
    [InlineData(FeedbackDisplay.Bars, new[] { 0.25, 0.5 })]
    [InlineData(FeedbackDisplay.Sites, new[] { 0.5, -0.125, 0.25, 0 })]
    public void A_level_is_the_rise_since_the_cue_over_the_full_scale_and_a_bar_shows_the_opposite_hemisphere(
        FeedbackDisplay display,
        double[] levels
    )
    {
        var sample = Run(new(display) { FullScaleMicromolar = 2 }).Single(sample => sample.Seconds == 15);

        Assert.Equal(levels, sample.True!);
        Assert.Equal(levels, sample.Shown!);
    }

    [Fact]
    public void A_control_region_is_shown_in_the_sham_arm_and_both_arms_go_neutral_together()
    {
        var design = Left with
        {
            Source = FeedbackSource.Region,
            Sham = ShamKind.ControlRegion,
            ControlRegion = new(HeadArea.Listed, "s2-d2"),
        };

        var real = Run(design);
        var sham = Run(design, isSham: true);

        Assert.Equal((0.5, 0.5, 0.25), (real[60].Shown![0], sham[60].True![0], sham[60].Shown![0]));
        Assert.Equal(real.Select(sample => sample.Shown is null), sham.Select(sample => sample.Shown is null));
        Assert.Equal(55, real.First(sample => sample.Shown is null).Seconds);
    }

    [Fact]
    public void A_replayed_sham_keeps_step_with_this_sessions_cues_and_never_stands_still()
    {
        var donor = new YokedFeedback(
            [.. Enumerable.Range(0, 160).Select(step => new FeedbackSample(step / 4.0, [-1], [step / 4.0]))],
            [new(5, 10, "up"), new(20, 10, "other"), new(30, 10, "up")]
        );

        var shown = Run(Left with { Sham = ShamKind.Replay }, isSham: true, donor)
            .ToDictionary(sample => sample.Seconds, sample => sample.Shown?[0]);

        Assert.Equal((3, 7, 32, 37.5), (shown[3], shown[12], shown[42], shown[52]));
    }

    [Fact]
    public void What_does_not_fit_is_refused_in_either_arm()
    {
        void AssertRefused(string reason, FeedbackDesign design) =>
            Assert.Contains(reason, Assert.Throws<InputException>(() => Run(design)).Message);

        AssertRefused("there is none yet", Left with { Sham = ShamKind.Replay });
        AssertRefused("the short pairs", Left with { Sham = ShamKind.ControlRegion });
        AssertRefused("needs the pair S3_D1", Left with { Region = new(HeadArea.Listed, "S3_D1") });
        AssertRefused("both sides", Left with { Display = FeedbackDisplay.Bars });
        AssertRefused("driven by a decoder", Left with { Source = FeedbackSource.Decoder });

        var misspelt = Left with { Region = new Region(HeadArea.Listed, "S1 D1") };
        var protocol = BuiltInProtocols.Named("demo") with { Feedback = misspelt };
        Assert.Equal("Region's pairs", Assert.Single(protocol.Problems()).Field);
    }

    [Fact]
    public void A_decoder_fills_the_thermometer_with_the_cued_class_and_puts_left_on_the_left()
    {
        var design = new DecoderDesign(
            [new("right hand", ["r"]), new("left hand", ["l"]), DecoderClass.Rest],
            PipelineDesign.Live
        );
        var decision = new DecoderDecision(1, 0) { Probabilities = [0.25, 0.625, 0.125] };

        Assert.Equal([0.25], new DecoderLevels(FeedbackDisplay.Thermometer, design).Of(decision, "r")!);
        Assert.Equal([0.875], new DecoderLevels(FeedbackDisplay.Thermometer, design).Of(decision, "regulate")!);
        Assert.Equal([0.625, 0.25], new DecoderLevels(FeedbackDisplay.Bars, design).Of(decision, "r")!);
        Assert.Null(new DecoderLevels(FeedbackDisplay.Bars, design).Of(decision with { Probabilities = null }, "r"));
    }

    [Fact]
    public void Four_positive_decisions_in_a_row_raise_the_alarm_as_often_as_the_formula_says()
    {
        var circles = new Circles(3);
        var random = new Random(1);
        var samples = new List<FeedbackSample>();
        for (var second = 1; second <= 200_000; second++)
        {
            var level = random.NextDouble() < 0.6 ? 1 : 0;
            var isPositive = circles.Take(second, level);
            samples.Add(new FeedbackSample(second, null, [circles.Filled]) { IsPositive = isPositive });
        }

        var report = AwarenessReport.Of(samples, [], 3);

        Assert.Equal(3 * (1 - Math.Pow(0.6, 4)) / (0.4 * Math.Pow(0.6, 4)), report.ExpectedSeconds(0.6), 9);
        Assert.Equal(1, report.FalseAlarmsPerHour * report.ExpectedSeconds(report.PositiveAtRest) / 3600, 0.05);
        Assert.Contains("over the limit", report.FalseAlarmVerdict());
    }

    [Theory]
    [InlineData(1, "too little rest to tell: the true rate may be up to 3.1 an hour")]
    [InlineData(7, "within the limit")]
    public void No_false_alarm_proves_little_in_a_short_rest_and_a_missed_task_counts(int hours, string verdict)
    {
        var samples = new List<FeedbackSample>();
        for (var step = 1; step <= hours * 1200; step++)
        {
            var isAlarm = step is 40 or 110;
            var filled = isAlarm ? Circles.Count : 0;
            samples.Add(new FeedbackSample(3 * step, null, [filled]) { IsPositive = isAlarm });
        }

        var report = AwarenessReport.Of(samples, [new(100, 30, "a"), new(300, 30, "a"), new(500, 30, "a")], 3);

        Assert.Equal([20, 30, null], report.DetectionSeconds);
        Assert.Contains(verdict, report.FalseAlarmVerdict());
        Assert.Contains("2 of 3 tasks, after a median of 30 s", report.DetectionVerdict());
    }

    private static Optode OptodeAt(int index, double xMm) => new(index, "", null, new Point2(xMm, 0));

    /// <summary>
    /// Runs a design for a minute. In a task the left's HbO rises by 1 µM and the right's by half of that. The right is
    /// lost from 55 s.
    /// </summary>
    private static List<FeedbackSample> Run(FeedbackDesign design, bool isSham = false, YokedFeedback? yoked = null)
    {
        var samples = new List<FeedbackSample>();
        var run = new FeedbackRun(design, isSham, yoked, null, (new Pipeline([]), Hemoglobin), Probe, seconds =>
            [.. Cues.Where(cue => cue.OnsetSeconds <= seconds)]
        )
        {
            Updated = samples.Add,
        };
        foreach (var seconds in Enumerable.Range(0, 240).Select(step => step / 4.0))
        {
            var task = Cues.Count(cue =>
                seconds >= cue.OnsetSeconds && seconds < cue.OnsetSeconds + cue.DurationSeconds
            );
            var rightHbo = seconds < 55 ? 0.5 * task : double.NaN;
            run.Take(new SampleBlock([seconds], [3 + task, -0.25 * task, rightHbo, 1], 4));
        }

        return samples;
    }
}
