using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>Small symmetric matrices as flat arrays. A permutation test solves thousands, and MathNet's set-up would cost more than the work.</summary>
internal static class Symmetric
{
    /// <summary>Every row's dot product with every other.</summary>
    public static double[] Gram(IReadOnlyList<double[]> rows)
    {
        var size = rows.Count;
        var gram = new double[rows.Count * rows.Count];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                gram[(row * size) + column] = gram[(column * size) + row] = TensorPrimitives.Dot<double>(
                    rows[row],
                    rows[column]
                );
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

    /// <summary>Overwrites a positive definite matrix's lower triangle with its Cholesky factor, after adding to its diagonal.</summary>
    public static double[] Factor(double[] matrix, int size, double ridge = 0)
    {
        for (var row = 0; row < size; row++)
        {
            var own = matrix.AsSpan(row * size, size);
            for (var column = 0; column < row; column++)
            {
                own[column] =
                    (own[column] - TensorPrimitives.Dot<double>(own[..column], matrix.AsSpan(column * size, column)))
                    / matrix[(column * size) + column];
            }

            own[row] = Math.Sqrt(
                Math.Max(
                    own[row] + ridge - TensorPrimitives.SumOfSquares<double>(own[..row]),
                    1e-14 * (own[row] + ridge)
                )
            );
        }

        return matrix;
    }

    public static double[] Solve(double[] factor, ReadOnlySpan<double> vector) =>
        Backward(factor, Forward(factor, vector));

    /// <summary>L⁻¹ times the vector.</summary>
    public static double[] Forward(double[] factor, ReadOnlySpan<double> vector)
    {
        var size = vector.Length;
        var result = new double[vector.Length];
        for (var row = 0; row < size; row++)
        {
            result[row] =
                (vector[row] - TensorPrimitives.Dot<double>(factor.AsSpan(row * size, row), result.AsSpan(0, row)))
                / factor[(row * size) + row];
        }

        return result;
    }

    /// <summary>L⁻ᵀ times the vector, in place.</summary>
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
