namespace NirsLab.Analysis.Statistics;

/// <summary>A balanced accuracy with what is needed to judge it.</summary>
/// <param name="Low">With <paramref name="High"/>, the 95% interval.</param>
public sealed record Accuracy(int Trials, double Balanced, double Chance, double Low, double High, double PValue)
{
    internal const double Significant = 0.05;
    private const double Z95 = 1.959964;

    internal bool BeatsChance() => PValue < Significant && Balanced > Chance;

    /// <summary>The mean of each class's share of right answers. A class with no trial counts as chance.</summary>
    /// <param name="confusion">A row for each true class, and a column for each decision.</param>
    internal static double BalancedOf(int[][] confusion) =>
        confusion
            .Select(
                (row, truth) => row.Sum() is > 0 and var count ? (double)row[truth] / count : 1.0 / confusion.Length
            )
            .Average();

    /// <param name="byChance">The balanced accuracies of permuted labels.</param>
    internal static Accuracy Of(int[][] confusion, IReadOnlyCollection<double> byChance)
    {
        var balanced = BalancedOf(confusion);

        // Wilson's interval, for the number of trials that a balanced set of the same precision would have.
        var count = Math.Pow(confusion.Length, 2) / confusion.Sum(row => 1.0 / Math.Max(1, row.Sum()));
        var spread = Z95 * Z95 / count;
        var middle = (balanced + (spread / 2)) / (1 + spread);
        var half = Math.Sqrt((spread * balanced * (1 - balanced)) + (spread * spread / 4)) / (1 + spread);
        return new Accuracy(
            confusion.Sum(row => row.Sum()),
            balanced,
            1.0 / confusion.Length,
            Math.Max(0, middle - half),
            Math.Min(1, middle + half),
            (1.0 + byChance.Count(permuted => permuted >= balanced - 1e-12)) / (1 + byChance.Count)
        );
    }

    internal static int[][] Confusion(int classCount, IEnumerable<(int Truth, int Choice)> decisions)
    {
        int[][] confusion = [.. Enumerable.Range(0, classCount).Select(_ => new int[classCount])];
        foreach (var (truth, choice) in decisions)
        {
            confusion[truth][choice]++;
        }

        return confusion;
    }

    /// <summary>Wolpaw's information per decision; none at or below chance.</summary>
    internal double Bits() =>
        Balanced <= Chance
            ? 0
            : -Math.Log2(Chance)
                + (Balanced * Math.Log2(Balanced))
                + (Balanced < 1 ? (1 - Balanced) * Math.Log2((1 - Balanced) / ((1 / Chance) - 1)) : 0);
}
