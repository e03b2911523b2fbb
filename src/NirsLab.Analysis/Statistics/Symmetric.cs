using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>
/// Works on small symmetric matrices as flat arrays. A permutation test solves thousands, and MathNet's set-up would
/// cost more than the work.
/// </summary>
internal static class Symmetric
{
    // A pivot keeps at least this share of its diagonal entry, so that rounding cannot make it negative.
    private const double MinPivotShare = 1e-14;

    /// <summary>Returns every row's dot product with every other.</summary>
    public static double[] Gram(IReadOnlyList<double[]> rows)
    {
        var size = rows.Count;
        var gram = new double[rows.Count * rows.Count];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var product = TensorPrimitives.Dot<double>(rows[row], rows[column]);
                gram[(row * size) + column] = product;
                gram[(column * size) + row] = product;
            }
        }

        return gram;
    }

    public static double[] Times(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector)
    {
        var product = new double[vector.Length];
        for (var row = 0; row < product.Length; row++)
        {
            product[row] = TensorPrimitives.Dot(matrix.Slice(row * vector.Length, vector.Length), vector);
        }

        return product;
    }

    /// <summary>
    /// Overwrites a positive definite matrix's lower triangle with its Cholesky factor, after adding to its diagonal.
    /// </summary>
    public static double[] Factor(double[] matrix, int size, double ridge = 0)
    {
        for (var row = 0; row < size; row++)
        {
            var entries = matrix.AsSpan(row * size, size);
            for (var column = 0; column < row; column++)
            {
                var explained = TensorPrimitives.Dot<double>(entries[..column], matrix.AsSpan(column * size, column));
                entries[column] = (entries[column] - explained) / matrix[(column * size) + column];
            }

            var diagonal = entries[row] + ridge;
            var unexplained = diagonal - TensorPrimitives.SumOfSquares<double>(entries[..row]);
            entries[row] = Math.Sqrt(Math.Max(unexplained, MinPivotShare * diagonal));
        }

        return matrix;
    }

    public static double[] Solve(double[] factor, ReadOnlySpan<double> vector) =>
        Backward(factor, Forward(factor, vector));

    /// <summary>Returns L⁻¹ times the vector, where L is a Cholesky factor.</summary>
    public static double[] Forward(double[] factor, ReadOnlySpan<double> vector)
    {
        var size = vector.Length;
        var result = new double[vector.Length];
        for (var row = 0; row < size; row++)
        {
            var known = TensorPrimitives.Dot<double>(factor.AsSpan(row * size, row), result.AsSpan(0, row));
            result[row] = (vector[row] - known) / factor[(row * size) + row];
        }

        return result;
    }

    /// <summary>Multiplies the vector by L⁻ᵀ in place, and returns it.</summary>
    public static double[] Backward(double[] factor, double[] vector)
    {
        for (var row = vector.Length - 1; row >= 0; row--)
        {
            vector[row] /= factor[(row * vector.Length) + row];
            var above = vector.AsSpan(0, row);
            TensorPrimitives.MultiplyAdd(factor.AsSpan(row * vector.Length, row), -vector[row], above, above);
        }

        return vector;
    }
}
