using NirsLab.Analysis;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the mean over chosen pairs.</summary>
public class PairMeanTests
{
    [Fact]
    public void Averages_the_chosen_channels_that_have_a_value()
    {
        var stream = StreamOf(
            StreamKind.Hemoglobin,
            10,
            (Hbo(1), [1, double.NaN, double.NaN]),
            (Hbr(1), [9, 9, 9]),
            (Hbo(2), [3, 5, double.NaN]),
            (Hbo(3), [9, 9, 9])
        );

        Assert.Equal([2, 5, double.NaN], PairMean.Of(stream, [Pair(1), Pair(2), Pair(7)], Chromophore.Hbo));
    }
}
