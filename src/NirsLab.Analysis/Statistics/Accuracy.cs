namespace NirsLab.Analysis.Statistics;

/// <summary>A balanced accuracy with what is needed to judge it.</summary>
/// <param name="Low">The lower end of the 95% interval.</param>
/// <param name="High">The upper end of the 95% interval.</param>
public sealed record Accuracy(int Trials, double Balanced, double Chance, double Low, double High, double PValue)
{
    internal const double Significant = 0.05;
    private const double Z95 = 1.959964;

    // A permutation within this rounding error of the real accuracy counts as equally good.
    private const double TieTolerance = 1e-12;

    public bool BeatsChance() => PValue < Significant && Balanced > Chance;

    /// <summary>
    /// Returns the mean of each class's share of right answers. A class with no trial counts as chance.
    /// </summary>
    /// <param name="confusion">A row for each true class, and a column for each decision.</param>
    internal static double BalancedOf(int[][] confusion)
    {
        var sum = 0.0;
        for (var truth = 0; truth < confusion.Length; truth++)
        {
            var count = confusion[truth].Sum();
            sum += count > 0 ? (double)confusion[truth][truth] / count : 1.0 / confusion.Length;
        }

        return sum / confusion.Length;
    }

    /// <summary>Returns the accuracy of a confusion matrix, with its interval and its p-value.</summary>
    /// <param name="byChance">The balanced accuracies of permuted labels.</param>
    internal static Accuracy Of(int[][] confusion, IReadOnlyCollection<double> byChance)
    {
        var balanced = BalancedOf(confusion);

        // The interval is Wilson's. Its count is the size of a balanced set of trials that would be as precise as this
        // one.
        var count = Math.Pow(confusion.Length, 2) / confusion.Sum(row => 1.0 / Math.Max(1, row.Sum()));
        var spread = Z95 * Z95 / count;
        var middle = (balanced + (spread / 2)) / (1 + spread);
        var halfWidth = Math.Sqrt((spread * balanced * (1 - balanced)) + (spread * spread / 4)) / (1 + spread);
        var asGoodByChance = byChance.Count(permuted => permuted >= balanced - TieTolerance);
        return new Accuracy(
            Trials: confusion.Sum(row => row.Sum()),
            Balanced: balanced,
            Chance: 1.0 / confusion.Length,
            Low: Math.Max(0, middle - halfWidth),
            High: Math.Min(1, middle + halfWidth),
            PValue: (1.0 + asGoodByChance) / (1 + byChance.Count)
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

    /// <summary>Returns Wolpaw's information per decision, which is none at or below chance.</summary>
    internal double Bits()
    {
        if (Balanced <= Chance)
        {
            return 0;
        }

        var wrongClasses = (1 / Chance) - 1;
        var errorRate = 1 - Balanced;
        var errorTerm = errorRate > 0 ? errorRate * Math.Log2(errorRate / wrongClasses) : 0;
        return -Math.Log2(Chance) + (Balanced * Math.Log2(Balanced)) + errorTerm;
    }
}
