using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the conversion of optical density to hemoglobin.</summary>
public class BeerLambertTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Intensity_to_hemoglobin_agrees_with_MNE(int index)
    {
        var mne = ReferenceValues.Stored.Optics[index];
        var density = StreamOf(
                StreamKind.Intensity,
                10,
                [.. mne.WavelengthsNm.Select(nm => Light(1, nm)).Zip(mne.Intensity)]
            )
            .Through(new OpticalDensity());
        var hemoglobin = density.Through(new BeerLambert(mne.Ppf), PairsApart(mne.DistanceMm));

        AssertClose(mne.Density[0], density.Samples.Column(0));
        AssertClose(mne.Density[1], density.Samples.Column(1));

        // MNE rounds ln 10 to 2.303, which is 1.8e-4 too large.
        AssertClose(mne.Micromolar[0], hemoglobin.Column(Hbo(1)), 2e-4);
        AssertClose(mne.Micromolar[1], hemoglobin.Column(Hbr(1)), 2e-4);
        Assert.All(hemoglobin.Info.Channels, channel => Assert.Equal(Units.Micromolar, channel.Unit));
    }

    [Fact]
    public void Recovers_concentrations_from_channels_in_any_order()
    {
        var hemoglobin = StreamOf(
                StreamKind.OpticalDensity,
                10,
                Forward(2, 850, 8, 2, 1),
                Forward(1, 760, 30, 0.5, -0.15),
                Forward(2, 690, 8, 2, 1),
                Forward(1, 850, 30, 0.5, -0.15)
            )
            .Through(new BeerLambert(), PairsApart(30, 8));

        Assert.Equal([Hbo(2), Hbr(2), Hbo(1), Hbr(1)], hemoglobin.Info.Channels.Select(channel => channel.Key));
        AssertClose([2, 1, 0.5, -0.15], hemoglobin.Samples.Values);
    }

    [Fact]
    public void A_recording_that_is_shared_between_cores_is_converted_at_every_sample()
    {
        var wave = Sampled(10, 40_000.1, Math.Sin);
        var light = new[] { Forward(1, 760, 30, 0.5, -0.15), Forward(1, 850, 30, 0.5, -0.15) }.Select(unit =>
            (unit.Key, Array.ConvertAll(wave, size => Math.Exp(-size * unit.Values[0])))
        );

        var hemoglobin = StreamOf(StreamKind.Intensity, 10, [.. light])
            .Through(new OpticalDensity(IntensityReference.First, Seconds: 0.05))
            .Through(new BeerLambert(), PairsApart(30));

        AssertClose(Array.ConvertAll(wave, size => 0.5 * size), hemoglobin.Column(Hbo(1)));
    }

    [Fact]
    public void Three_wavelengths_give_the_least_squares_fit()
    {
        // An error along the cross product of the two spectra is the one error that least squares does not see.
        double[] nm = [690, 780, 850];
        var columns = nm.Select(
            (wavelength, index) =>
            {
                var next = Extinction.At(nm[(index + 1) % 3]);
                var last = Extinction.At(nm[(index + 2) % 3]);
                var (key, values) = Forward(1, wavelength, 30, 0.5, -0.15);
                return (key, new[] { values[0] + (1e-8 * ((next.Hbo * last.Hbr) - (last.Hbo * next.Hbr))) });
            }
        );

        var hemoglobin = StreamOf(StreamKind.OpticalDensity, 10, [.. columns])
            .Through(new BeerLambert(), PairsApart(30));
        AssertClose([0.5, -0.15], hemoglobin.Samples.Values);
    }

    [Fact]
    public void Pairs_that_cannot_be_solved_give_NaN_and_spare_the_rest()
    {
        var hemoglobin = StreamOf(
                StreamKind.OpticalDensity,
                10,
                (Light(1, 760), [1]),
                (Light(2, 760), [1]),
                (Light(2, 850), [1]),
                Forward(3, 760, 30, 2, 1),
                Forward(3, 850, 30, 2, 1)
            )
            .Through(new BeerLambert(), PairsApart(30, 0, 30));

        AssertClose([double.NaN, double.NaN, double.NaN, double.NaN, 2, 1], hemoglobin.Samples.Values);
    }

    [Theory]
    [InlineData(new[] { 760.0 }, 30.0, "two wavelengths")]
    [InlineData(new[] { 760.0, 1064 }, 30.0, "1064 nm")]
    [InlineData(new[] { 760.0, 850 }, null, "distance")]
    public void Says_why_when_no_pair_can_be_solved(double[] wavelengthsNm, double? distanceMm, string cause)
    {
        var density = StreamOf(
            StreamKind.OpticalDensity,
            10,
            [.. wavelengthsNm.Select(nm => (Light(1, nm), new[] { 0.1 }))]
        );

        var refusal = Assert.Throws<InputException>(() =>
            density.Through(new BeerLambert(), Montage.Empty with { AssumedDistanceMm = distanceMm })
        );

        Assert.StartsWith("Beer-Lambert", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    /// <summary>Returns the optical density that changes of HbO and HbR, in µM, would give.</summary>
    private static (ChannelKey Key, double[] Values) Forward(
        int pair,
        double nm,
        double distanceMm,
        double hbo,
        double hbr
    )
    {
        const double PathlengthFactor = 6;
        var extinction = Extinction.At(nm);
        var absorptionPerCm = Math.Log(10) * ((extinction.Hbo * hbo) + (extinction.Hbr * hbr)) * 1e-6;
        return (Light(pair, nm), [absorptionPerCm * distanceMm / 10 * PathlengthFactor]);
    }
}
