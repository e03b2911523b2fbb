using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Statistics;

/// <summary>
/// Runs two-sided tests that agree with SciPy's. A missing value is left out, with its partner if it has one; too few
/// values give NaN.
/// </summary>
public static class GroupTests
{
    // These are SciPy's limits for the exact tests.
    private const int MaxExactGroup = 8;
    private const int MaxExactPairs = 50;
    private const int MaxExactTiedPairs = 13;

    private const double ContinuityCorrection = 0.5;
    private const int MinCorrelatedPairs = 3;

    public static TestResult OneSampleT(IReadOnlyList<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        if (known.Length < 2)
        {
            return TestResult.Unknown;
        }

        var standardError = Math.Sqrt(known.Variance() / known.Length);
        return TestResult.OfT(known.Mean() / standardError, known.Length - 1);
    }

    public static TestResult PairedT(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        OneSampleT(Differences(first, second));

    /// <summary>
    /// Runs Wilcoxon's test for pairs. The statistic is the smaller sum of ranks, and differences of zero are dropped.
    /// </summary>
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
        var hasTiesOrZeros = ranks.Distinct().Count() != all.Length;
        var maxExactPairs = hasTiesOrZeros ? MaxExactTiedPairs : MaxExactPairs;
        if (all.Length <= maxExactPairs)
        {
            return new TestResult(smaller, ExactSignedRank(ranks, smaller));
        }

        var z = ((2 * smaller) - ranks.Sum()) / Math.Sqrt(ranks.Sum(rank => rank * rank));
        return new TestResult(smaller, NormalTails(z));
    }

    /// <summary>
    /// Runs Wilcoxon's test for two groups, as SciPy's <c>mannwhitneyu</c>. The statistic is the first group's U.
    /// </summary>
    public static TestResult RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double[] one = [.. first.Where(double.IsFinite)];
        double[] other = [.. second.Where(double.IsFinite)];
        if (one.Length < 2 || other.Length < 2)
        {
            return TestResult.Unknown;
        }

        var ranks = Ranks([.. one, .. other]);
        var pairs = (double)one.Length * other.Length;
        var u = ranks.Take(one.Length).Sum() - (one.Length * (one.Length + 1.0) / 2);
        var smaller = Math.Min(u, pairs - u);
        var smallerCount = Math.Min(one.Length, other.Length);
        var hasTies = ranks.Distinct().Count() != ranks.Length;
        if (smallerCount <= MaxExactGroup && !hasTies)
        {
            return new TestResult(u, ExactRankSum(smallerCount, ranks.Length - smallerCount, (int)smaller));
        }

        var distance = Math.Max(0, (pairs / 2) - smaller - ContinuityCorrection);
        var variance = Math.Max(pairs * ranks.Variance() / ranks.Length, double.Epsilon);
        return new TestResult(u, NormalTails(distance / Math.Sqrt(variance)));
    }

    /// <summary>Tests Pearson's correlation. The statistic is r.</summary>
    public static TestResult Pearson(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var pairs = Pairs(first, second);
        if (pairs.Length < MinCorrelatedPairs)
        {
            return TestResult.Unknown;
        }

        var correlation = Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
        var r = Math.Clamp(correlation, -1, 1);
        var degreesOfFreedom = pairs.Length - 2;
        var t = r * Math.Sqrt(degreesOfFreedom / (1 - (r * r)));
        return TestResult.OfT(t, degreesOfFreedom) with { Statistic = r };
    }

    /// <summary>
    /// Returns Benjamini and Hochberg's adjusted p-values, in the same order. NaN stays NaN, and does not count as a
    /// test.
    /// </summary>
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
        var smallest = 1.0;
        for (var rank = ascending.Length; rank > 0; rank--)
        {
            var index = ascending[rank - 1];
            smallest = Math.Min(smallest, pValues[index] * ((double)ascending.Length / rank));
            adjusted[index] = smallest;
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
    private static double[] Ranks(double[] values)
    {
        double RankOf(double value)
        {
            var below = values.Count(other => other < value);
            var tied = values.Count(other => other == value);
            return below + ((tied + 1) / 2.0);
        }

        return Array.ConvertAll(values, RankOf);
    }

    private static double NormalTails(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));

    /// <summary>
    /// Counts the choices of signs that give each sum. Ranks are doubled, since tied ones may end in a half.
    /// </summary>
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

    /// <summary>Counts the orderings that give each U, which are the coefficients of a Gaussian binomial.</summary>
    private static double ExactRankSum(int smallerCount, int largerCount, int smallerU)
    {
        var ways = new double[smallerU + 1];
        ways[0] = 1;
        for (var factor = 1; factor <= smallerCount; factor++)
        {
            for (var u = smallerU; u >= largerCount + factor; u--)
            {
                ways[u] -= ways[u - largerCount - factor];
            }

            for (var u = factor; u <= smallerU; u++)
            {
                ways[u] += ways[u - factor];
            }
        }

        return Math.Min(1, 2 * ways.Sum() / SpecialFunctions.Binomial(smallerCount + largerCount, smallerCount));
    }
}
