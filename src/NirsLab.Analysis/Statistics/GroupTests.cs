using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Statistics;

/// <summary>Two-sided tests that agree with SciPy's. A missing value is left out, with its partner if it has one; too few values give NaN.</summary>
internal static class GroupTests
{
    // SciPy's limits for the exact tests.
    private const int MostExactGroup = 8;
    private const int MostExactPairs = 50;
    private const int MostExactTiedPairs = 13;

    public static TestResult OneSampleT(IReadOnlyList<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        return known.Length < 2
            ? TestResult.Unknown
            : TestResult.OfT(known.Mean() / Math.Sqrt(known.Variance() / known.Length), known.Length - 1);
    }

    public static TestResult PairedT(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        OneSampleT(Differences(first, second));

    /// <summary>Wilcoxon's test for pairs. The statistic is the smaller sum of ranks, and differences of zero are dropped.</summary>
    public static TestResult SignedRank(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var all = Differences(first, second);
        var differences = Array.FindAll(all, difference => difference != 0);
        if (all.Length < 2 || differences.Length == 0)
        {
            return TestResult.Unknown;
        }

        var ranks = Ranks(Array.ConvertAll(differences, Math.Abs));
        var positive = ranks.Where((_, index) => differences[index] > 0).Sum();
        var smaller = Math.Min(positive, ranks.Sum() - positive);
        var isExact = all.Length <= (ranks.Distinct().Count() == all.Length ? MostExactPairs : MostExactTiedPairs);
        return new TestResult(
            smaller,
            isExact
                ? ExactSignedRank(ranks, smaller)
                : NormalTails(((2 * smaller) - ranks.Sum()) / Math.Sqrt(ranks.Sum(rank => rank * rank)))
        );
    }

    /// <summary>Wilcoxon's test for two groups, as SciPy's <c>mannwhitneyu</c>. The statistic is the first group's U.</summary>
    public static TestResult RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double[] one = [.. first.Where(double.IsFinite)],
            other = [.. second.Where(double.IsFinite)];
        if (one.Length < 2 || other.Length < 2)
        {
            return TestResult.Unknown;
        }

        var ranks = Ranks([.. one, .. other]);
        var pairs = (double)one.Length * other.Length;
        var u = ranks.Take(one.Length).Sum() - (one.Length * (one.Length + 1.0) / 2);
        var smaller = Math.Min(u, pairs - u);
        var fewer = Math.Min(one.Length, other.Length);
        return new TestResult(
            u,
            fewer <= MostExactGroup && ranks.Distinct().Count() == ranks.Length
                ? ExactRankSum(fewer, ranks.Length - fewer, (int)smaller)
                : NormalTails(
                    Math.Max(0, (pairs / 2) - smaller - 0.5)
                        / Math.Sqrt(Math.Max(pairs * ranks.Variance() / ranks.Length, double.Epsilon))
                )
        );
    }

    /// <summary>The statistic is r.</summary>
    public static TestResult Pearson(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var pairs = Pairs(first, second);
        if (pairs.Length < 3)
        {
            return TestResult.Unknown;
        }

        var r = Math.Clamp(
            Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second)),
            -1,
            1
        );
        return TestResult.OfT(r * Math.Sqrt((pairs.Length - 2) / (1 - (r * r))), pairs.Length - 2) with
        {
            Statistic = r,
        };
    }

    /// <summary>Benjamini and Hochberg's adjusted p-values, in the same order. NaN stays NaN, and does not count as a test.</summary>
    public static double[] FalseDiscovery(IReadOnlyList<double> pValues)
    {
        double[] adjusted = [.. pValues];
        int[] ascending =
        [
            .. Enumerable
                .Range(0, adjusted.Length)
                .Where(index => !double.IsNaN(pValues[index]))
                .OrderBy(index => pValues[index]),
        ];
        var least = 1.0;
        for (var rank = ascending.Length; rank > 0; rank--)
        {
            adjusted[ascending[rank - 1]] = least = Math.Min(
                least,
                pValues[ascending[rank - 1]] * ((double)ascending.Length / rank)
            );
        }

        return adjusted;
    }

    private static (double First, double Second)[] Pairs(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        if (first.Count != second.Count)
        {
            throw new InputException(
                $"A paired test needs as many values on each side, not {first.Count} and {second.Count}."
            );
        }

        return [.. first.Zip(second).Where(pair => double.IsFinite(pair.First) && double.IsFinite(pair.Second))];
    }

    private static double[] Differences(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        Array.ConvertAll(Pairs(first, second), pair => pair.First - pair.Second);

    // MathNet's ranks tie values that are merely close, and SciPy's do not.
    private static double[] Ranks(double[] values) =>
        Array.ConvertAll(values, value =>
            values.Count(other => other < value) + ((values.Count(other => other == value) + 1) / 2.0)
        );

    private static double NormalTails(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));

    /// <summary>Counts the choices of signs that give each sum. Ranks are doubled, since tied ones may end in a half.</summary>
    private static double ExactSignedRank(double[] ranks, double smallerSum)
    {
        var ways = new double[(int)(2 * smallerSum) + 1];
        ways[0] = 1;
        foreach (var step in ranks.Select(rank => (int)(2 * rank)))
        {
            for (var sum = ways.Length - 1; sum >= step; sum--)
            {
                ways[sum] += ways[sum - step];
            }
        }

        return Math.Min(1, 2 * ways.Sum() / Math.Pow(2, ranks.Length));
    }

    /// <summary>The orderings that give each U are the coefficients of a Gaussian binomial.</summary>
    private static double ExactRankSum(int fewer, int more, int smallerU)
    {
        var ways = new double[smallerU + 1];
        ways[0] = 1;
        for (var factor = 1; factor <= fewer; factor++)
        {
            for (var u = smallerU; u >= more + factor; u--)
            {
                ways[u] -= ways[u - more - factor];
            }

            for (var u = factor; u <= smallerU; u++)
            {
                ways[u] += ways[u - factor];
            }
        }

        return Math.Min(1, 2 * ways.Sum() / SpecialFunctions.Binomial(fewer + more, fewer));
    }
}
