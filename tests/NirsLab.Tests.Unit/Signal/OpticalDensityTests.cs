using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the conversion of light intensity to optical density.</summary>
public class OpticalDensityTests
{
    [Theory]
    [InlineData(IntensityReference.Mean, new[] { 4.0, 4, 4, 4 })]
    [InlineData(IntensityReference.First, new[] { 2.0, 2, 2, 2 })]
    [InlineData(IntensityReference.Running, new[] { 1.0, 2, 3, 4 })]
    internal void Divides_by_the_chosen_reference(IntensityReference reference, double[] references)
    {
        double[] intensities = [1, 3, 5, 7];
        AssertClose(
            [.. intensities.Zip(references, (light, i0) => -Math.Log(light / i0))],
            Densities(reference, intensities)
        );
    }

    [Theory]
    [InlineData(IntensityReference.Mean)]
    [InlineData(IntensityReference.First)]
    [InlineData(IntensityReference.Running)]
    internal void Samples_without_light_give_NaN_and_stay_out_of_the_reference(IntensityReference reference)
    {
        var clean = Densities(reference, [1, 3]);
        AssertClose(
            [double.NaN, double.NaN, clean[0], clean[1], double.NaN, double.NaN],
            Densities(reference, [0, -4, 1, 3, double.NaN, double.PositiveInfinity])
        );
    }

    private static double[] Densities(IntensityReference reference, double[] intensities) =>
        StreamOf(StreamKind.Intensity, 1, (Light(1, 760), intensities))
            .Through(new OpticalDensity(reference, Seconds: 2))
            .Samples.Values;
}
