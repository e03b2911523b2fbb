using NirsLab.Signal.Catalog;
using NirsLab.Signal.Filters;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the filters against SciPy and on known signals.</summary>
public class FilterTests
{
    private static readonly SciPyValues SciPy = StoredJson.Read<SciPyValues>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Signal", "Reference", "filters.json"))
    );

    public static TheoryData<string> Steps => [.. SciPy.Outputs.Keys];

    public static TheoryData<string> CausalSteps => [.. SciPy.Delays.Keys];

    [Theory]
    [MemberData(nameof(Steps))]
    public void Agrees_with_SciPy(string step) =>
        AssertClose(
            SciPy.Outputs[step],
            Filtered(step, SciPy.Input),
            step.EndsWith("even", StringComparison.Ordinal) ? 1e-4 : 1e-8
        );

    [Theory]
    [MemberData(nameof(CausalSteps))]
    public void Reports_the_slope_of_SciPys_phase_as_its_delay(string step) =>
        Assert.Equal(
            SciPy.Delays[step],
            StageCatalog.Parse(step).Start(Single([]).Info, Montage.Empty).DelaySeconds,
            1e-6
        );

    [Theory]
    [InlineData("lowpass")]
    [InlineData("moving-average:seconds=2")]
    [InlineData("notch:frequency=1,q=2")]
    public void A_ramp_comes_out_as_late_as_reported(string step) =>
        Assert.Equal(
            59.9 - StageCatalog.Parse(step).Start(Single([]).Info, Montage.Empty).DelaySeconds,
            Filtered(step, Sampled(10, 60, seconds => seconds))[^1],
            1e-9
        );

    [Theory]
    [InlineData("moving-average:seconds=0.3", new[] { 1, 2, double.NaN, 5, 8 })]
    [InlineData("moving-average:seconds=0.3,phase=zero", new[] { 2, 2, double.NaN, 8, 8 })]
    [InlineData("moving-average:seconds=60,phase=zero", new[] { 5, 5, double.NaN, 5, 5 })]
    public void A_moving_average_is_of_the_known_values(string step, double[] expected) =>
        AssertClose(expected, Filtered(step, [1, 3, double.NaN, 7, 9]));

    [Theory]
    [InlineData(new[] { 3.0 })]
    [InlineData(new[] { 3.0, 3 })]
    [InlineData(new[] { double.NaN, 3, 3 })]
    public void Even_padding_keeps_the_level_of_the_shortest_recordings(double[] values) =>
        AssertClose(values, Filtered("lowpass:phase=zero,padding=even", values));

    [Fact]
    public void Detrending_removes_a_polynomial_in_time_across_a_gap_and_missing_values()
    {
        var times = Sampled(10, 60, seconds => 5000 + seconds + (seconds < 20 ? 0 : 100));
        var cubic = Array.ConvertAll(times, time => 7 + (1e-4 * Math.Pow(time - 5050, 3)));
        cubic[10] = double.NaN;

        var left = new RecordedStream(Single([]).Info, new SampleBlock(times, cubic, 1))
            .Through(new Detrend(3))
            .Samples.Values;

        Assert.True(double.IsNaN(left[10]));
        Assert.All(left.Where((_, sample) => sample != 10), value => Assert.Equal(0, value, 1e-9));
    }

    [Theory]
    [InlineData("cheby2:low=0.005,high=1,order=20,attenuation=120")]
    [InlineData("bandpass:low=0.005,high=1,order=20")]
    public void The_highest_order_keeps_its_precision(string step)
    {
        var sine = Sampled(10, 40_000, seconds => Math.Sin(Math.Tau * 0.07 * seconds));

        AssertClose(sine[199_000..201_000], Filtered($"{step},phase=zero", sine)[199_000..201_000], 1e-5);
    }

    // Long enough to be shared between threads, and with channels left over after the last whole vector.
    [Theory]
    [InlineData("bandpass")]
    [InlineData("bandpass:phase=zero")]
    [InlineData("bandpass:phase=zero,padding=even")]
    public void A_channel_gets_the_same_bits_among_others_as_alone(string step)
    {
        var random = new Random(1);
        double ValueAt(int channel, double seconds)
        {
            var isMissing = seconds < channel % 3 || channel == 5;
            return isMissing ? double.NaN : channel + random.NextDouble();
        }

        var columns = Enumerable
            .Range(0, 11)
            .Select(channel => Sampled(10, 2000, seconds => ValueAt(channel, seconds)))
            .ToArray();

        var together = StreamOf(
                StreamKind.Hemoglobin,
                10,
                [.. columns.Select((column, index) => (Hbo(index + 1), column))]
            )
            .Through(StageCatalog.Parse(step));

        Assert.All(columns, (column, index) => Assert.Equal(Filtered(step, column), together.Samples.Column(index)));
    }

    [Theory]
    [InlineData("highpass", 0)]
    [InlineData("moving-average", 2)]
    [InlineData("resample:live=true", 2)]
    public void A_live_stage_recovers_from_values_that_overflow_it(string step, double level)
    {
        var values = Sampled(10, 60, seconds => seconds is > 5 and < 6 ? double.MaxValue : 2);

        Assert.Equal(level, Filtered(step, values)[^1], 1e-6);
    }

    [Theory]
    [InlineData("lowpass:cutoff=5", "Low-pass: cutoff (5 Hz) must be below the Nyquist")]
    [InlineData("highpass:cutoff=7,phase=zero", "High-pass: cutoff (7 Hz) must be below the Nyquist")]
    [InlineData("highpass:cutoff=1e-12", "High-pass: cutoff (1E-12 Hz) must be at least")]
    [InlineData("resample:rate=5000", "Resample: rate (5000 Hz) must be from 0.005 to 1000 Hz")]
    [InlineData("notch", "Notch: frequency (50 Hz) must be below the Nyquist")]
    [InlineData("cheby2:high=6", "Chebyshev II: high (6 Hz) must be below the Nyquist")]
    [InlineData("cheby2:low=6,high=", "Chebyshev II: low (6 Hz) must be below the Nyquist")]
    [InlineData("cheby2:low=1", "Chebyshev II: low (1 Hz) must be below high")]
    [InlineData("cheby2:high=", "Chebyshev II: it needs low, high or both")]
    public void Names_the_setting_that_cannot_work(string step, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Filtered(step, [1])).Message);

    private static RecordedStream Single(double[] values) => StreamOf(StreamKind.Eeg, 10, (new LabelKey("Cz"), values));

    private static double[] Filtered(string step, double[] values) =>
        Single(values).Through(StageCatalog.Parse(step)).Samples.Values;

    internal sealed record SciPyValues(
        double[] Input,
        Dictionary<string, double[]> Outputs,
        Dictionary<string, double> Delays
    );
}
