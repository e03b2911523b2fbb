using NirsLab.Signal.Filters;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the Butterworth band-pass.</summary>
public class BandPassTests
{
    public static TheoryData<int> SciPyCases => [.. Enumerable.Range(0, ReferenceValues.Stored.BandPass.Length)];

    [Theory]
    [MemberData(nameof(SciPyCases))]
    public void Agrees_with_SciPy(int index)
    {
        var scipy = ReferenceValues.Stored.BandPass[index];
        var stage = new BandPass(scipy.LowHz, scipy.HighHz, scipy.Order);

        AssertClose(scipy.Causal, Filtered(stage, scipy.Input, scipy.RateHz), 1e-7);
        AssertClose(scipy.Zero, Filtered(stage with { Phase = FilterPhase.Zero }, scipy.Input, scipy.RateHz), 1e-7);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.2)]
    public void Zero_phase_halves_a_sine_at_a_cut_off_without_shifting_it(double hertz)
    {
        var sine = Sampled(10, 3000, seconds => Math.Sin(Math.Tau * hertz * seconds));

        AssertClose(
            [.. sine[14000..16000].Select(value => value / 2)],
            Filtered(new BandPass(Phase: FilterPhase.Zero), sine)[14000..16000],
            1e-6
        );
    }

    [Theory]
    [InlineData(FilterPhase.Causal, new[] { 2.0, 2, 2, 8, 3, 3 })]
    [InlineData(FilterPhase.Zero, new[] { 2.0, 4, 6, 8, 3, 3 })]
    internal void Missing_samples_are_bridged_inside_the_filter_and_stay_missing_outside(
        FilterPhase phase,
        double[] bridged
    )
    {
        var stage = new BandPass(Phase: phase);
        var expected = Filtered(stage, bridged);
        expected[1] = double.NaN;
        expected[2] = double.NaN;
        expected[5] = double.NaN;

        AssertClose(expected, Filtered(stage, [2, double.NaN, double.NegativeInfinity, 8, 3, double.NaN]));
    }

    [Theory]
    [InlineData(FilterPhase.Causal)]
    [InlineData(FilterPhase.Zero)]
    internal void An_offset_that_begins_late_does_not_ring(FilterPhase phase) =>
        Assert.All(
            Filtered(new BandPass(Phase: phase), Sampled(10, 60, seconds => seconds < 5 ? double.NaN : 1000))[50..],
            value => Assert.Equal(0, value, 1e-9)
        );

    [Theory]
    [InlineData(0.01, 5, 3, "high (5 Hz) must be below the Nyquist frequency, 5 Hz")]
    [InlineData(0.3, 0.2, 3, "low (0.3 Hz) must be below high")]
    [InlineData(0, 0.2, 3, "low must be")]
    [InlineData(0.01, double.NaN, 3, "high must be")]
    [InlineData(0.01, 0.2, 0, "order must be")]
    public void Names_the_setting_that_cannot_work(double lowHz, double highHz, int order, string message) =>
        Assert.StartsWith(
            $"Band-pass: {message}",
            Assert.Throws<InputException>(() => Filtered(new BandPass(lowHz, highHz, order), [1])).Message
        );

    private static double[] Filtered(BandPass stage, double[] values, double rateHz = 10) =>
        StreamOf(StreamKind.Hemoglobin, rateHz, (Hbo(1), values)).Through(stage).Samples.Values;
}
