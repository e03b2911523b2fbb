using NirsLab.Analysis.Responses;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks block averages on signals whose response is known.</summary>
public class BlockAverageTests
{
    private static readonly Marker[] ThreeTrials = Trials(10, 50, 90);

    [Fact]
    public void Gives_the_mean_change_from_baseline_and_its_t_interval_across_trials()
    {
        // The trials rise by 1, 2 and 3 from different levels. The same pair twice must not narrow the interval.
        var hbo = Sampled(10, 120, t => (100 * Math.Floor(t / 40)) + (Response(t) * (1 + Math.Floor(t / 40))));
        var average = BlockAverage.Of(StreamOf(StreamKind.Hemoglobin, 10, (Hbo(1), hbo), (Hbo(2), hbo)), ThreeTrials);

        var curve = average.Curve([Pair(1), Pair(2)], Chromophore.Hbo);

        // Three trials with a standard deviation of 1 have this 95% interval, since t(2) is 4.3027 at 97.5%.
        var halfWidth = 4.302652730 / Math.Sqrt(3);
        Assert.Equal((-5, 5, 20), (curve.TimesSeconds[0], curve.TimesSeconds[100], curve.TimesSeconds[^1]));
        AssertClose(
            [0, 2, 2 - halfWidth, 2 + halfWidth],
            [curve.Mean[10], curve.Mean[100], curve.Lower[100], curve.Upper[100]],
            1e-6
        );
        Assert.Equal(2, average.MeanResponse(Pair(1), Chromophore.Hbo), 1e-9);
        Assert.Equal(double.NaN, average.MeanResponse(Pair(1), Chromophore.Hbr));
    }

    [Fact]
    public void A_cue_between_samples_is_not_moved_to_one()
    {
        var curve = BlockAverage.Of(Stream(t => Math.Max(t - 15, 0)), Trials(10.04)).Curve([Pair(1)], Chromophore.Hbo);

        Assert.Equal(15.04, curve.Mean[^1], 1e-9);
        Assert.All(curve.Lower.Concat(curve.Upper), bound => Assert.Equal(double.NaN, bound));
    }

    [Theory]
    [InlineData(new[] { 0.0 }, 0, 8, 20)]
    [InlineData(new[] { 10.0, 12, 90 }, 12, 15, 27)]
    public void The_epoch_and_the_window_follow_the_median_duration(
        double[] durations,
        double median,
        double windowEnd,
        double epochEnd
    )
    {
        var average = BlockAverage.Of(
            Stream(Response),
            [.. durations.Select(seconds => new Marker(10, seconds, "tap"))]
        );

        Assert.Equal(median, average.DurationSeconds);
        Assert.Equal((3, windowEnd), average.ResponseWindow);
        Assert.Equal(epochEnd, average.Curve([Pair(1)], Chromophore.Hbo).TimesSeconds[^1]);
    }

    [Fact]
    public void Trials_at_the_edges_or_across_a_gap_are_left_out_and_counted()
    {
        var whole = Stream(Response);
        var withGap = new RecordedStream(
            whole.Info,
            SampleBlock.Concat([whole.Samples.Slice(0, 550), whole.Samples.Slice(570, 630)], 1)
        );

        var average = BlockAverage.Of(withGap, Trials(4, 5, 50, 61, 90, 101));

        Assert.Equal((2, 4), (average.TrialCount, average.LeftOutCount));
    }

    [Fact]
    public void With_no_trial_that_fits_nothing_is_reported()
    {
        var unfitTrials = new[] { [], Trials(115), [new Marker(10, 1e12, "tap")] };
        foreach (var trials in unfitTrials)
        {
            var average = BlockAverage.Of(Stream(Response), trials);

            Assert.Equal((0, trials.Length), (average.TrialCount, average.LeftOutCount));
            Assert.Empty(average.Curve([Pair(1)], Chromophore.Hbo).TimesSeconds);
            Assert.Equal(double.NaN, average.MeanResponse(Pair(1), Chromophore.Hbo));
            Assert.Empty(average.Strongest(PairsApart(30), 3));
        }
    }

    [Fact]
    public void Missing_values_are_passed_over()
    {
        var stream = StreamOf(
            StreamKind.Hemoglobin,
            10,
            (Hbo(1), Sampled(10, 120, t => t is > 44 and < 51 or 95 ? double.NaN : 7 + Response(t))),
            (Hbo(2), Sampled(10, 120, _ => double.NaN))
        );
        var average = BlockAverage.Of(stream, ThreeTrials);

        AssertClose(Sampled(10, 25.1, t => Response(t + 5)), average.Curve([Pair(1), Pair(2)], Chromophore.Hbo).Mean);
        Assert.Equal(1, average.MeanResponse(Pair(1), Chromophore.Hbo), 1e-9);
        Assert.Equal(double.NaN, average.MeanResponse(Pair(2), Chromophore.Hbo));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_strongest_pairs_are_the_clearest_long_ones_and_not_the_largest(int trialCount)
    {
        var random = new Random(1);
        double[] Signal(double rise, double noise) =>
            Sampled(10, 120, t => (rise * Response(t)) + (noise * (random.NextDouble() - 0.5)));
        var stream = StreamOf(
            StreamKind.Hemoglobin,
            10,
            (Hbo(1), Signal(20, 200)),
            (Hbo(2), Signal(0.3, 1)),
            (Hbo(3), Signal(0.5, 0.1)),
            (Hbo(4), Signal(-1, 0.1)),
            (Hbo(5), Signal(1, 0)),
            (Hbo(6), Signal(0, 0))
        );

        var strongest = BlockAverage
            .Of(stream, ThreeTrials[..trialCount])
            .Strongest(PairsApart(30, 30, 30, 30, 8, 30), 6);

        Assert.Equal([Pair(3), Pair(2), Pair(1)], strongest);
    }

    [Fact]
    public void Light_is_not_averaged_as_if_it_were_hemoglobin() =>
        Assert.Throws<InputException>(() =>
            BlockAverage.Of(StreamOf(StreamKind.Intensity, 10, (Light(1, 760), [1])), ThreeTrials)
        );

    /// <summary>Returns 1 from 2 s to 9 s after each cue of <see cref="ThreeTrials"/>, and 0 otherwise.</summary>
    private static double Response(double seconds) => seconds % 40 is > 12.05 and < 19.05 ? 1 : 0;

    private static RecordedStream Stream(Func<double, double> hbo) =>
        StreamOf(StreamKind.Hemoglobin, 10, (Hbo(1), Sampled(10, 120, hbo)));

    private static Marker[] Trials(params double[] onsets) => [.. onsets.Select(onset => new Marker(onset, 5, "tap"))];
}
