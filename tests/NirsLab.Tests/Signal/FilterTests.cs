using NirsLab.Signal;
using static NirsLab.Tests.Signal.Synthetic;

namespace NirsLab.Tests.Signal;

public class FilterTests
{
    private static readonly SciPyValues SciPy = StoredJson.Read<SciPyValues>(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Signal", "Reference", "filters.json")));

    public static TheoryData<string> Steps => [.. SciPy.Outputs.Keys];

    public static TheoryData<string> CausalSteps => [.. SciPy.Delays.Keys];

    [Theory]
    [MemberData(nameof(Steps))]
    public void Agrees_with_SciPy(string step) => AssertClose(SciPy.Outputs[step], Filtered(step, SciPy.Input), 1e-8);

    [Theory]
    [MemberData(nameof(CausalSteps))]
    public void Reports_the_slope_of_SciPys_phase_as_its_delay(string step) =>
        Assert.Equal(SciPy.Delays[step], StageCatalog.Parse(step).Start(Single([]).Info, Montage.Empty).DelaySeconds, 1e-6);

    [Theory]
    [InlineData("lowpass")]
    [InlineData("notch:frequency=1,q=2")]
    public void A_ramp_comes_out_as_late_as_reported(string step) =>
        Assert.Equal(59.9 - StageCatalog.Parse(step).Start(Single([]).Info, Montage.Empty).DelaySeconds, Filtered(step, Sampled(10, 60, seconds => seconds))[^1], 1e-9);

    // Long enough to be shared between threads, and with channels left over after the last whole vector.
    [Theory]
    [InlineData("bandpass")]
    [InlineData("bandpass:phase=zero")]
    public void A_channel_gets_the_same_bits_among_others_as_alone(string step)
    {
        var random = new Random(1);
        var columns = Enumerable.Range(0, 11).Select(channel => Sampled(10, 2000, seconds => seconds < channel % 3 || channel == 5 ? double.NaN : channel + random.NextDouble())).ToArray();

        var together = StreamOf(StreamKind.Hemoglobin, 10, [.. columns.Select((column, index) => (Hbo(index + 1), column))]).Through(StageCatalog.Parse(step));

        Assert.All(columns, (column, index) => Assert.Equal(Filtered(step, column), together.Samples.Column(index)));
    }

    [Theory]
    [InlineData("highpass", 0)]
    public void A_live_stage_recovers_from_values_that_overflow_it(string step, double level)
    {
        var values = Sampled(10, 60, seconds => seconds is > 5 and < 6 ? double.MaxValue : 2);

        Assert.Equal(level, Filtered(step, values)[^1], 1e-6);
    }

    [Theory]
    [InlineData("lowpass:cutoff=5", "Low-pass: cutoff (5 Hz) must be below the Nyquist")]
    [InlineData("highpass:cutoff=7,phase=zero", "High-pass: cutoff (7 Hz) must be below the Nyquist")]
    [InlineData("highpass:cutoff=1e-12", "High-pass: cutoff (1E-12 Hz) must be at least")]
    [InlineData("notch", "Notch: frequency (50 Hz) must be below the Nyquist")]
    [InlineData("cheby2:high=6", "Chebyshev II: high (6 Hz) must be below the Nyquist")]
    [InlineData("cheby2:low=6,high=", "Chebyshev II: low (6 Hz) must be below the Nyquist")]
    [InlineData("cheby2:low=1", "Chebyshev II: low (1 Hz) must be below high")]
    [InlineData("cheby2:high=", "Chebyshev II: it needs low, high or both")]
    public void Names_the_setting_that_cannot_work(string step, string message) => Assert.StartsWith(message, Assert.Throws<InputException>(() => Filtered(step, [1])).Message);

    private static RecordedStream Single(double[] values) => StreamOf(StreamKind.Hemoglobin, 10, (Hbo(1), values));

    private static double[] Filtered(string step, double[] values) => Single(values).Through(StageCatalog.Parse(step)).Samples.Values;

    internal sealed record SciPyValues(double[] Input, Dictionary<string, double[]> Outputs, Dictionary<string, double> Delays);
}
