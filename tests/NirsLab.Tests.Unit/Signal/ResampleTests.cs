using NirsLab.Signal.Filters;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks resampling, offline and live.</summary>
public class ResampleTests
{
    [Theory]
    [InlineData(10, 2, false, 0.4, 3e-4)]
    [InlineData(7.8125, 3.1, false, 0.4, 3e-4)]
    [InlineData(10, 25.3, false, 0.4, 3e-4)]
    [InlineData(10, 10, false, 0.49, 1e-9)]
    [InlineData(7.8125, 3.1, true, 0.3, 2e-3)]
    [InlineData(10, 25.3, true, 0.3, 2e-3)]
    public void A_sine_in_the_pass_band_has_its_true_value_at_each_new_time(
        double fromHz,
        double toHz,
        bool live,
        double shareOfRate,
        double tolerance
    )
    {
        double Sine(double seconds) => Math.Sin(Math.Tau * shareOfRate * Math.Min(fromHz, toHz) * seconds);

        var (info, samples) = Single(fromHz, Sampled(fromHz, 100, Sine)).Through(new Resample(toHz, live));

        var middle = samples.CountBefore(20)..samples.CountBefore(80);
        Assert.Equal(toHz, info.RateHz);
        Assert.Equal(Enumerable.Range(0, samples.SampleCount).Select(sample => sample / toHz), samples.TimesSeconds);
        Assert.InRange(samples.TimesSeconds[^1], live ? 95 : 99.4, 100);
        AssertClose(Array.ConvertAll(samples.TimesSeconds[middle], Sine), samples.Values[middle], tolerance);
    }

    [Theory]
    [InlineData(false, 75)]
    [InlineData(true, 60)]
    public void Nothing_above_the_new_Nyquist_frequency_folds_back(bool live, double decibels)
    {
        double[] frequenciesHz = [1.5, 1.52, 1.56, 1.6, 1.7, 2, 3, 4.9];
        var maxHeight = Math.Pow(10, -decibels / 20);
        foreach (var hertz in frequenciesHz)
        {
            var input = Single(10, Sampled(10, 100, seconds => Math.Cos(Math.Tau * hertz * seconds)));

            var output = input.Through(new Resample(3, live)).Samples.Values;

            var awayFromEnds = output[30..270];
            Assert.InRange(awayFromEnds.Max(Math.Abs), 0, maxHeight);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_gap_stays_a_gap_and_neither_side_leaks_into_the_other(bool live)
    {
        var times = Sampled(10, 60, seconds => 3 + seconds + (seconds < 20 ? 0 : 30.1));
        var input = new RecordedStream(
            Single(10, []).Info,
            new SampleBlock(times, Array.ConvertAll(times, time => time < 30 ? 1.0 : 100), 1)
        );

        var samples = input.Through(new Resample(4, live)).Samples;

        Assert.Equal([22.75, 53.25], samples.TimesSeconds[79..81]);
        AssertClose(Array.ConvertAll(samples.TimesSeconds, time => time < 30 ? 1.0 : 100), samples.Values);
    }

    [Fact]
    public void One_lost_sample_gives_no_output_and_one_missing_value_gives_NaN_and_the_rest_keep_time()
    {
        var times = Sampled(10, 60, seconds => seconds).Where((_, sample) => sample != 200).ToArray();
        var input = new RecordedStream(
            Single(10, []).Info,
            new SampleBlock(times, Array.ConvertAll(times, time => time == 30 ? double.NaN : time), 1)
        );

        var samples = input.Through(new Resample(20)).Samples;

        var expected = Enumerable.Range(200, 600).Where(sample => Math.Abs(sample - 400) > 1).ToArray();
        Assert.Equal(expected.Select(sample => sample / 20.0), samples.TimesSeconds[200..797]);
        AssertClose(
            [.. expected.Select(sample => Math.Abs(sample - 600) > 1 ? sample / 20.0 : double.NaN)],
            samples.Values[200..797],
            1e-5
        );
    }

    [Fact]
    public void Live_output_lags_the_input_by_the_reported_delay()
    {
        var input = Single(10, Sampled(10, 20.1, Math.Sin));
        var run = new Resample(2, Live: true).Start(input.Info, Montage.Empty);

        Assert.Equal(20 - run.DelaySeconds, run.Process(input.Samples).TimesSeconds[^1], 1e-9);
    }

    private static RecordedStream Single(double rateHz, double[] values) =>
        StreamOf(StreamKind.Hemoglobin, rateHz, (Hbo(1), values));
}
