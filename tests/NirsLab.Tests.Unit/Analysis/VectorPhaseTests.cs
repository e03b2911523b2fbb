using System.Numerics;
using NirsLab.Analysis.Detectors.Phases;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the vector phase analysis of HbO and HbR.</summary>
public sealed class VectorPhaseTests
{
    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1, 2, 2)]
    [InlineData(-1, 2, 3)]
    [InlineData(-2, 1, 4)]
    [InlineData(-2, -1, 5)]
    [InlineData(-1, -2, 6)]
    [InlineData(1, -2, 7)]
    [InlineData(2, -1, 8)]
    public void Phases_are_the_octants_counter_clockwise_from_HbO(double hbo, double hbr, int phase)
    {
        var vector = new PhaseVector(hbo, hbr);

        Assert.Equal(phase, vector.Phase);
        Assert.Equal(phase <= 5, vector.IsInitialDip);
    }

    [Fact]
    public void HbT_and_COE_are_the_plane_turned_by_an_eighth()
    {
        var vector = new PhaseVector(4, -3);

        Assert.Equal(5, vector.Magnitude, 12);
        Assert.Equal(0.70711, vector.Hbt, 5);
        Assert.Equal(-4.94975, vector.Coe, 5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_burst_ends_where_its_envelope_has_halved_and_is_active_right_of_zero(int side)
    {
        double[] times = [.. Enumerable.Range(0, 2000).Select(sample => sample / 1000.0)];

        var burst = EegBurst.Of(
            times,
            [.. times.Select(time => new Complex(side, 2) * Math.Exp(-Math.Pow((time - 0.8) / 0.2, 2) / 2))]
        )!;

        Assert.Equal((0.8, side > 0), (burst.PeakSeconds, burst.IsActive));
        Assert.Equal(0.8 + (0.2 * Math.Sqrt(2 * Math.Log(2))), burst.EndSeconds, 0.001);
        Assert.Null(EegBurst.Of(times, new Complex[times.Length]));
    }

    // The magnitudes are at 0, 1, 2 and 3 s. The rest circle is at 2, EEG power peaks at 1 s, and the burst ends at 2
    // s.
    [Theory]
    [InlineData(new[] { 0.0, 1, 2, 3 }, true, "RestCircle DualCircle EegTimed EegAlone EegOrCircle EegAndCircle")]
    [InlineData(new[] { 0.0, 1, 2, 3 }, false, "RestCircle DualCircle EegTimed EegOrCircle")]
    [InlineData(new[] { 0.0, 5, 4, 3 }, true, "RestCircle EegAlone EegOrCircle")]
    [InlineData(new[] { 0.0, 5, 3, 4 }, false, "RestCircle EegTimed EegOrCircle")]
    [InlineData(new[] { 9.0, 1, 1.5, 1 }, false, "")]
    public void Each_form_fires_when_the_path_leaves_its_circle(double[] magnitudes, bool eegIsActive, string firing)
    {
        var trial = new PhaseTrial(
            new(1, "tap", 0, 4),
            [.. magnitudes.Select((size, second) => ((double)second, new PhaseVector(size, 0)))],
            2,
            new EegBurst(1, 2, eegIsActive)
        );

        Assert.Equal(firing, string.Join(' ', Enum.GetValues<PhaseForm>().Where(form => trial.Fires(form)!.Value)));
        Assert.Equal(Math.Abs(magnitudes[2] - 2), new PhaseChannel(null, "Fz", [trial]).RadiusChange(0));
        Assert.Null((trial with { Burst = null }).Fires(PhaseForm.EegOrCircle));
        Assert.Null((trial with { RestRadius = double.NaN }).Fires(PhaseForm.DualCircle));
    }
}
