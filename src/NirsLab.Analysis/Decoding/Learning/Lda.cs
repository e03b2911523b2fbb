using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Linear discriminant analysis with a shrunken covariance and equal priors.</summary>
internal static class Lda
{
    // A cautious fit trusts the covariance half-way once there are this many trials for each feature.
    private const double TrialsPerFeature = 4;
    private const double LeastShrinkage = 1e-6;

    public static LinearRule Fit(double[][] rows, int[] labels, int classCount, bool isCautious)
    {
        var count = rows.Length;
        var width = rows[0].Length;
        var means = ClassMeans(rows, labels, classCount);
        double[][] residuals = [.. rows.Select((row, index) => Less(row, means[labels[index]]))];

        // Trials by trials or features by features, whichever is smaller. Both have the covariance's eigenvalues.
        var isWide = count < width;
        var size = Math.Min(count, width);
        var gram = Symmetric.Gram(
            isWide
                ? residuals
                : [.. Enumerable.Range(0, width).Select(feature => Array.ConvertAll(residuals, row => row[feature]))]
        );
        var (shrinkage, variance) = LedoitWolf(residuals, gram);
        shrinkage = Math.Clamp(
            Math.Max(shrinkage, isCautious ? 1 - (count / (count + (TrialsPerFeature * width))) : 0),
            LeastShrinkage,
            1 - LeastShrinkage
        );
        var ridge = count * shrinkage * variance / (1 - shrinkage);
        var factor = Symmetric.Factor(gram, size, ridge);

        // Relative to the last class, which spares one solution.
        double[][] weights =
        [
            .. means.Select(mean => mean == means[^1] ? new double[width] : InverseTimes(Less(mean, means[^1]))),
        ];
        return new LinearRule(
            weights,
            [
                .. weights.Select(
                    (own, label) =>
                        -(
                            TensorPrimitives.Dot<double>(own, means[label])
                            + TensorPrimitives.Dot<double>(own, means[^1])
                        ) / 2
                ),
            ]
        );

        double[] InverseTimes(double[] vector)
        {
            if (isWide)
            {
                var shares = Symmetric.Solve(
                    factor,
                    Array.ConvertAll(residuals, row => TensorPrimitives.Dot<double>(row, vector))
                );
                for (var row = 0; row < count; row++)
                {
                    TensorPrimitives.MultiplyAdd(residuals[row], -shares[row], vector, vector);
                }
            }

            var solved = isWide ? vector : Symmetric.Solve(factor, vector);
            TensorPrimitives.Multiply(solved, count / (1 - shrinkage) / (isWide ? ridge : 1), solved);
            return solved;
        }
    }

    public static double[][] ClassMeans(double[][] rows, int[] labels, int classCount)
    {
        var means = new double[classCount][];
        var counts = new int[classCount];
        for (var label = 0; label < classCount; label++)
        {
            means[label] = new double[rows[0].Length];
            counts[label] = labels.AsSpan().Count(label);
        }

        for (var row = 0; row < rows.Length; row++)
        {
            TensorPrimitives.MultiplyAdd(rows[row], 1.0 / counts[labels[row]], means[labels[row]], means[labels[row]]);
        }

        return means;
    }

    private static double[] Less(double[] row, double[] mean)
    {
        var difference = GC.AllocateUninitializedArray<double>(row.Length);
        TensorPrimitives.Subtract<double>(row, mean, difference);
        return difference;
    }

    /// <summary>Ledoit and Wolf (2004): how far to pull the covariance towards its mean variance, and that variance.</summary>
    private static (double Shrinkage, double Variance) LedoitWolf(double[][] residuals, double[] gram)
    {
        var count = (double)residuals.Length;
        var width = residuals[0].Length;
        var lengths = Array.ConvertAll(residuals, row => TensorPrimitives.SumOfSquares<double>(row));
        var variance = lengths.Sum() / count / width;
        var squares = TensorPrimitives.SumOfSquares<double>(gram) / count / count;
        var distance = squares - (width * variance * variance);
        var noise = ((TensorPrimitives.SumOfSquares<double>(lengths) / count) - squares) / count;
        return (distance > 0 ? Math.Min(1, noise / distance) : 1, variance > 0 ? variance : 1);
    }
}
