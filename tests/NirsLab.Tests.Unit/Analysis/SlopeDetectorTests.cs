using CsCheck;
using NirsLab.Analysis.Detectors;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the detector that finds activity from the slope of hemoglobin.</summary>
public class SlopeDetectorTests
{
    private static readonly Montage TwoLongAndAShort = PairsApart(30, 30, 8);

    [Fact]
    public void The_score_is_the_slope_in_standard_deviations_of_the_rest()
    {
        // A line fitted to t² has the slope 2t at its middle, 1.45 s before its end. The rest's windows end from 8 s
        // on.
        var rest = Enumerable.Range(80, 120).Select(sample => 2 * ((sample / 10.0) - 1.45)).ToList();
        var restSd = Math.Sqrt(rest.Average(slope => slope * slope));
        static double Signal(double t) =>
            t switch
            {
                < 20 => t * t,
                < 40 => 30 * t,
                _ => -30 * t,
            };

        var decisions = Decide(Stream(10, Signal));

        Assert.Equal(20, decisions[0].TimeSeconds);
        Assert.Equal(
            (30 - rest.Average()) / restSd,
            decisions.Single(decision => decision.TimeSeconds == 30).Score,
            1e-9
        );
        Assert.Equal(
            (-30 - rest.Average()) / restSd,
            decisions.Single(decision => decision.TimeSeconds == 50).Score,
            1e-9
        );
    }

    [Fact]
    public void Only_a_rise_is_active()
    {
        var rising = Stream(10, t => Wobble(t) + Math.Clamp(t - 30, 0, 5) - Math.Clamp(t - 45, 0, 5));
        var active = Decide(rising).Where(decision => decision.Label == SlopeDetector.Active).ToList();

        Assert.InRange(active[0].TimeSeconds, 30, 32);
        Assert.InRange(active[^1].TimeSeconds, 35, 38);
    }

    [Fact]
    public void A_swing_while_the_filter_settles_changes_no_score() =>
        AssertClose(Scores(Stream(10, Wobble)), Scores(Stream(10, t => Wobble(t) + (t < 5 ? 9 * Math.Sin(t) : 0))));

    [Fact]
    public void A_rise_that_the_short_pairs_share_is_not_active()
    {
        static double Scalp(double t) => Math.Sin(Math.Tau * 0.25 * t) + Rise(t);
        static double Long(double t) => Wobble(t) + (0.4 * Scalp(t));

        Assert.DoesNotContain(Decide(Stream(10, Long, shortPair: Scalp)), IsActive);
        Assert.Contains(Decide(Stream(10, Long, shortPair: t => Scalp(t) - Rise(t))), IsActive);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Once_the_short_pairs_are_lost_it_decides_as_if_there_were_none(double lostSeconds)
    {
        var without = StreamOf(
            StreamKind.Hemoglobin,
            10,
            (Hbo(1), Sampled(10, 60, Wobble)),
            (Hbo(2), Sampled(10, 60, Wobble))
        );
        var lost = Stream(10, Wobble, shortPair: t => t < lostSeconds ? Math.Sin(t) : double.NaN);

        Assert.Equal(
            Decide(without).Where(decision => decision.TimeSeconds >= lostSeconds),
            Decide(lost).Where(decision => decision.TimeSeconds >= lostSeconds)
        );
    }

    [Fact]
    public void A_pair_that_missed_the_rest_is_watched_once_it_returns() =>
        Assert.Contains(
            Decide(Stream(10, Wobble, secondPair: t => t < 25 ? double.NaN : Rise(t), shortPair: Math.Sin)),
            IsActive
        );

    [Theory]
    [InlineData(1, false)]
    [InlineData(-0.3, true)]
    public void HbO_must_part_from_HbR(double hbrShare, bool active)
    {
        var stream = StreamOf(
            StreamKind.Hemoglobin,
            10,
            (Hbo(1), Sampled(10, 60, t => Wobble(t) + Rise(t))),
            (Hbr(1), Sampled(10, 60, t => hbrShare * Rise(t)))
        );

        Assert.Equal(active, Decide(stream).Any(IsActive));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void Neighbours_that_rise_together_are_active_among_many_quiet_pairs_but_one_alone_is_not(
        int risingCount,
        bool active
    )
    {
        // There are sixty sources, each with four detectors that it shares with no other.
        (ChannelKey, double[]) ColumnAt(int index)
        {
            var pair = new OptodePair(1 + (index / 4), 1 + index);
            var values = Sampled(10, 60, t => Wobble(t) + (index < risingCount ? Rise(t) : 0));
            return (new HemoglobinKey(pair, Chromophore.Hbo), values);
        }

        var stream = StreamOf(StreamKind.Hemoglobin, 10, [.. Enumerable.Range(0, 240).Select(ColumnAt)]);

        Assert.Equal(
            active,
            new SlopeDetector().Start(stream.Info, Montage.Empty).Process(stream.Samples).Any(IsActive)
        );
    }

    [Fact]
    public void Short_pairs_are_watched_only_when_chosen_or_when_there_are_no_others()
    {
        var stream = Stream(10, Wobble, shortPair: t => Wobble(t) + Math.Max(t - 30, 0));

        Assert.Equal(SlopeDetector.Rest, Decide(stream)[^1].Label);
        var chosen = new SlopeDetector { Pairs = [Pair(3)] }.Start(stream.Info, TwoLongAndAShort);
        Assert.Equal(SlopeDetector.Active, chosen.Process(stream.Samples)[^1].Label);
        var withoutLongPairs = new SlopeDetector().Start(stream.Info, PairsApart(8, 8, 8));
        Assert.Equal(SlopeDetector.Active, withoutLongPairs.Process(stream.Samples)[^1].Label);
    }

    [Fact]
    public void A_channel_that_drops_out_is_not_mistaken_for_a_change()
    {
        var droppingOut = Stream(10, Wobble, secondPair: t => t is > 30 and < 40 ? double.NaN : Wobble(t) - 50);

        AssertClose(Scores(Stream(10, Wobble)), Scores(droppingOut));
    }

    [Fact]
    public void Decisions_pause_while_the_signal_is_missing_and_then_resume()
    {
        var whole = Stream(10, Wobble);
        var withGap = new RecordedStream(
            whole.Info,
            SampleBlock.Concat([whole.Samples.Slice(0, 300), whole.Samples.Slice(400, 200)], 3)
        );
        var withNaN = Stream(10, t => t is >= 30 and < 40 ? double.NaN : Wobble(t));
        var expected = Decide(whole).Where(decision => decision.TimeSeconds is < 30 or > 42.85).ToList();

        foreach (var decisions in new[] { Decide(withGap), Decide(withNaN) })
        {
            Assert.Equal(
                expected.Select(decision => decision.TimeSeconds),
                decisions.Select(decision => decision.TimeSeconds)
            );
            AssertClose(
                [.. expected.Select(decision => decision.Score)],
                [.. decisions.Select(decision => decision.Score)]
            );
        }
    }

    [Theory]
    [InlineData(0.3, 20)]
    [InlineData(double.NaN, 12)]
    public void A_flat_or_mostly_missing_rest_gives_no_decisions_until_a_later_rest_is_over(
        double opening,
        double untilSeconds
    )
    {
        var stream = Stream(10, t => t < untilSeconds ? opening : Wobble(t));
        var run = new SlopeDetector().Start(stream.Info, TwoLongAndAShort);

        Assert.False(run.CalibrationFailed);
        Assert.Empty(run.Process(stream.Samples.Slice(0, 250)));
        Assert.True(run.CalibrationFailed);

        var decisions = run.Process(stream.Samples.Slice(250, stream.Samples.SampleCount - 250));
        Assert.False(run.CalibrationFailed);
        Assert.InRange(decisions[0].TimeSeconds, 32, 36);
    }

    [Fact]
    public void A_later_calibration_leaves_the_tasks_out()
    {
        var stream = Stream(10, t => t < 12 ? double.NaN : Wobble(t));
        var run = new SlopeDetector().Start(stream.Info, TwoLongAndAShort, isTaskAt: seconds => seconds > 25);

        Assert.Empty(run.Process(stream.Samples));
        Assert.True(run.CalibrationFailed);
    }

    [Theory]
    [InlineData(5, 200)]
    [InlineData(50, 400)]
    public void Decides_at_most_ten_times_a_second(double rateHz, int count) =>
        Assert.Equal(count, Decide(Stream(rateHz, Wobble)).Count);

    [Fact]
    public void Gives_the_same_decisions_for_any_split_and_never_looks_ahead()
    {
        var stream = Stream(
            25,
            Wobble,
            secondPair: t => t is > 25 and < 27 ? double.NaN : Math.Cos(t),
            shortPair: t => t is > 35 and < 37 ? double.NaN : Math.Sin(2 * t)
        );
        var whole = Decide(stream);
        Gen.Select(Gen.Int[0, 70].Array[0, 40], Gen.Int[0, 1499])
            .Sample(
                (sizes, count) =>
                {
                    var run = new SlopeDetector().Start(stream.Info, TwoLongAndAShort);
                    Assert.Equal(
                        whole.Where(decision => decision.TimeSeconds < stream.Samples.TimesSeconds[count]),
                        stream.Samples.Slice(0, count).Split(sizes).SelectMany(run.Process).ToList()
                    );
                }
            );
    }

    [Fact]
    public void Settings_that_cannot_work_are_named()
    {
        var info = Stream(10, Wobble).Info;
        string Refusal(SlopeDetector detector, StreamInfo stream) =>
            Assert.Throws<InputException>(() => detector.Start(stream, TwoLongAndAShort)).Message;

        Assert.Contains("takes hemoglobin", Refusal(new SlopeDetector(), info with { Kind = StreamKind.Intensity }));
        Assert.Contains("fewer than two samples", Refusal(new SlopeDetector(WindowSeconds: 0.1), info));
        Assert.Contains("threshold", Refusal(new SlopeDetector(ThresholdSd: double.NaN), info));
        Assert.Contains("calibration", Refusal(new SlopeDetector(CalibrationSeconds: 4), info));
        Assert.Contains("S9_D9", Refusal(new SlopeDetector { Pairs = [Pair(9)] }, info));
        Assert.Contains("no HbO", Refusal(new SlopeDetector { Pairs = [] }, info));
    }

    [Fact]
    public void Stored_settings_describe_the_same_detector() =>
        Assert.Equal(
            "slope of a 4 s line fit to HbO − HbR, less what any short pairs "
                + "explain, in the steepest neighbourhood of S1_D2, "
                + "active above 2.5 standard deviations of the slopes in the first 30 s",
            StoredJson
                .Read<SlopeDetector>(StoredJson.Write(new SlopeDetector(4, 2.5, 30) { Pairs = [new OptodePair(1, 2)] }))
                .Describe()
        );

    private static double Wobble(double seconds) => 0.1 * Math.Sin(Math.Tau * 0.1 * seconds);

    private static double Rise(double seconds) => 3 * Math.Clamp(seconds - 30, 0, 5);

    private static bool IsActive(Decision decision) => decision.Label == SlopeDetector.Active;

    private static double[] Scores(RecordedStream stream) => [.. Decide(stream).Select(decision => decision.Score)];

    private static RecordedStream Stream(
        double rateHz,
        Func<double, double> hbo,
        Func<double, double>? secondPair = null,
        Func<double, double>? shortPair = null
    ) =>
        StreamOf(
            StreamKind.Hemoglobin,
            rateHz,
            (Hbo(1), Sampled(rateHz, 60, hbo)),
            (Hbo(2), Sampled(rateHz, 60, secondPair ?? hbo)),
            (Hbo(3), Sampled(rateHz, 60, shortPair ?? (_ => 0)))
        );

    private static IReadOnlyList<Decision> Decide(RecordedStream stream) =>
        new SlopeDetector().Start(stream.Info, TwoLongAndAShort).Process(stream.Samples);
}
