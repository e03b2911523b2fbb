using NirsLab.Analysis.Statistics;
using TestResult = NirsLab.Analysis.Statistics.TestResult;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the group statistics against SciPy.</summary>
public sealed class GroupTestsTests
{
    private static readonly Dictionary<string, Func<double[], double[], TestResult>> Tests = new()
    {
        ["pairedT"] = GroupTests.PairedT,
        ["signedRank"] = GroupTests.SignedRank,
        ["rankSum"] = GroupTests.RankSum,
        ["pearson"] = GroupTests.Pearson,
        ["oneSampleT"] = (first, _) => GroupTests.OneSampleT(first),
    };

    [Fact]
    public void Every_test_agrees_with_SciPy_and_passes_over_missing_values()
    {
        var cases = StoredJson.Read<Case[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Analysis", "Reference", "group_tests.json"))
        );
        Assert.NotEmpty(cases);
        foreach (var known in cases)
        {
            foreach (var (name, statisticAndP) in known.Results)
            {
                var result = Tests[name]([double.NaN, .. known.First], [double.NaN, .. known.Second]);
                Assert.Equal(statisticAndP[0], result.Statistic, 1e-9);
                Assert.Equal(1, result.PValue / statisticAndP[1], 1e-7);
            }
        }
    }

    [Fact]
    public void Too_few_values_give_NaN_and_unequal_pairs_are_refused()
    {
        Assert.All(Tests.Values, test =>
            Assert.True(double.IsNaN(test([1], [2]).PValue) && double.IsNaN(test([], []).PValue))
        );
        Assert.Throws<InputException>(() => GroupTests.PairedT([1, 2, 3], [1, 2]));
        Assert.Equal(1, GroupTests.RankSum([1, 1, 1], [1, 1]).PValue);
    }

    [Fact]
    public void False_discovery_keeps_the_order_and_never_falls_as_p_rises() =>
        Assert.Equal(
            [0.16 / 3, 0.04, double.NaN, 0.16 / 3, 0.5],
            GroupTests.FalseDiscovery([0.04, 0.01, double.NaN, 0.03, 0.5]),
            (expected, actual) => Math.Round(expected, 12).Equals(Math.Round(actual, 12))
        );

    private sealed record Case(double[] First, double[] Second, Dictionary<string, double[]> Results);
}
