using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Fits linear discriminant analysis with a shrunken covariance and equal priors.</summary>
internal static class Lda
{
    // The shrinkage stays this far from 0 and from 1, where the equations have no solution.
    private const double ShrinkageMargin = 1e-6;

    /// <summary>
    /// Fits with Ledoit and Wolf's shrinkage, or with <paramref name="minShrinkage"/> if that is more.
    /// </summary>
    public static LinearRule Fit(LabelledFeatures data, double minShrinkage)
    {
        var count = data.Rows.Length;
        var width = data.FeatureCount;
        var means = ClassMeans(data.Rows, data.Labels, data.ClassCount);
        double[][] residuals = [.. data.Rows.Select((row, index) => Subtract(row, means[data.Labels[index]]))];

        // The Gram matrix is trials by trials or features by features, whichever is smaller. Both have the covariance's
        // eigenvalues.
        var isWide = count < width;
        var gram = Symmetric.Gram(isWide ? residuals : Transposed(residuals));
        var (estimate, variance) = LedoitWolf(residuals, gram);
        var shrinkage = Math.Clamp(Math.Max(estimate, minShrinkage), ShrinkageMargin, 1 - ShrinkageMargin);
        var ridge = count * shrinkage * variance / (1 - shrinkage);
        var factor = Symmetric.Factor(gram, Math.Min(count, width), ridge);

        // Scores are relative to the last class, so its weights are zero and need no solving.
        var lastMean = means[^1];
        var weights = new double[means.Length][];
        var offsets = new double[means.Length];
        for (var label = 0; label < means.Length; label++)
        {
            var isLast = label == means.Length - 1;
            weights[label] = isLast ? new double[width] : InverseCovarianceTimes(Subtract(means[label], lastMean));
            var atMean = TensorPrimitives.Dot<double>(weights[label], means[label]);
            var atLastMean = TensorPrimitives.Dot<double>(weights[label], lastMean);
            offsets[label] = -(atMean + atLastMean) / 2;
        }

        return new LinearRule(weights, offsets);

        double[] InverseCovarianceTimes(double[] vector)
        {
            var scale = count / (1 - shrinkage);
            if (!isWide)
            {
                var solved = Symmetric.Solve(factor, vector);
                TensorPrimitives.Multiply(solved, scale, solved);
                return solved;
            }

            // The same inverse follows from the smaller matrix, by the Woodbury identity.
            var products = Array.ConvertAll(residuals, row => TensorPrimitives.Dot<double>(row, vector));
            var shares = Symmetric.Solve(factor, products);
            for (var row = 0; row < count; row++)
            {
                TensorPrimitives.MultiplyAdd(residuals[row], -shares[row], vector, vector);
            }

            TensorPrimitives.Multiply(vector, scale / ridge, vector);
            return vector;
        }
    }

    private static double[][] Transposed(double[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(column => Array.ConvertAll(rows, row => row[column]))];

    private static double[][] ClassMeans(double[][] rows, int[] labels, int classCount)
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

    private static double[] Subtract(double[] row, double[] mean)
    {
        var difference = GC.AllocateUninitializedArray<double>(row.Length);
        TensorPrimitives.Subtract<double>(row, mean, difference);
        return difference;
    }

    /// <summary>
    /// Returns how far to pull the covariance towards its mean variance, by Ledoit and Wolf (2004), and that variance.
    /// </summary>
    private static (double Shrinkage, double Variance) LedoitWolf(double[][] residuals, double[] gram)
    {
        var count = (double)residuals.Length;
        var width = residuals[0].Length;
        var squaredLengths = Array.ConvertAll(residuals, row => TensorPrimitives.SumOfSquares<double>(row));
        var variance = squaredLengths.Sum() / count / width;
        var squares = TensorPrimitives.SumOfSquares<double>(gram) / count / count;
        var distance = squares - (width * variance * variance);
        var noise = ((TensorPrimitives.SumOfSquares<double>(squaredLengths) / count) - squares) / count;
        var shrinkage = distance > 0 ? Math.Min(1, noise / distance) : 1;
        return (shrinkage, variance > 0 ? variance : 1);
    }
}
