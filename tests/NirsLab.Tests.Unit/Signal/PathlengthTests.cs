using NirsLab.Signal;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Optics;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the models of the pathlength factor.</summary>
public class PathlengthTests
{
    [Theory]
    [InlineData(25, 760, 6.152)]
    [InlineData(0, 800, 5.0824)]
    public void Scholkmanns_equation_gives_known_values(double age, double nm, double expected) =>
        Assert.Equal(expected, Pathlength.Scholkmann(age, nm), 5e-4);

    // At 25 years, 5.13 + 0.07·A^0.81 is 6.07936. Scholkmann's values are that equation worked out apart from the code.
    [Theory]
    [InlineData("hb:ppf=5", new[] { 760.0, 850 }, new[] { 5.0, 5 })]
    [InlineData("hb:factors=850:5.1/760:6.2", new[] { 759.6, 850 }, new[] { 6.2, 5.1 })]
    [InlineData("hb:factors=690:7/780:6/830:5.5/850:5/900:4", new[] { 690.0, 780, 830, 850 }, new[] { 7, 6, 5.5, 5 })]
    [InlineData("hb:model=scholkmann", new[] { 760.0, 850 }, new[] { 6.15163, 5.08936 })]
    [InlineData("hb:model=ward", new[] { 760.0, 780, 880 }, new[] { 6.07936 * 1.12, 6.07936, 6.07936 * 0.84 })]
    [InlineData(
        "hb:model=ward",
        new[] { 690.0, 770, 830, 940 },
        new[] { 6.07936 * 1.12, 6.07936 * 1.06, 6.07936 * 0.92, 6.07936 * 0.84 }
    )]
    public void Each_model_recovers_concentrations_that_went_through_its_factors(
        string step,
        double[] wavelengthsNm,
        double[] factors
    )
    {
        static (ChannelKey, double[]) Density(double nm, double factor)
        {
            const double DistanceCm = 3;
            var absorptionPerCm = Math.Log(10) * ((0.5e-6 * Extinction.At(nm).Hbo) - (0.15e-6 * Extinction.At(nm).Hbr));
            return (Light(1, nm), [absorptionPerCm * DistanceCm * factor]);
        }

        var density = StreamOf(StreamKind.OpticalDensity, 10, [.. wavelengthsNm.Zip(factors, Density)]);

        AssertClose([0.5, -0.15], Convert(step, density, 25), 1e-5);
    }

    [Theory]
    [InlineData("hb:model=scholkmann", null, "model=scholkmann needs the subject's age")]
    [InlineData("hb:model=ward", null, "model=ward needs the subject's age")]
    [InlineData("hb:model=ward", -1.0, "from 0 to 130")]
    [InlineData("hb:model=ward", double.NaN, "from 0 to 130")]
    [InlineData("hb:model=scholkmann", 25.0, "does not hold at 950 nm")]
    [InlineData("hb:model=ward,factors=760:6/950:5", 25.0, "Leave factors empty")]
    [InlineData("hb:factors=760:6/850:5", null, "factors has none for 950 nm")]
    [InlineData("hb:factors=6/5", null, "factors must list")]
    [InlineData("hb:factors=760:6/950:0", null, "factors must list")]
    [InlineData("hb:factors=760:6/760:5/950:5", null, "factors must list")]
    public void A_refusal_names_the_stage_and_the_setting(string step, double? age, string cause)
    {
        var density = StreamOf(StreamKind.OpticalDensity, 10, (Light(1, 760), [0.1]), (Light(1, 950), [0.1]));

        var refusal = Assert.Throws<InputException>(() => Convert(step, density, age));

        Assert.StartsWith("Beer-Lambert: ", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    private static double[] Convert(string step, RecordedStream density, double? age) =>
        new Pipeline([StageCatalog.Parse(step)])
            .Apply(density, new StageContext(PairsApart(30)) { AgeYears = age })
            .Samples.Values;
}
