using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>Solves least squares from a Gram matrix, leaving out each column that those before it explain.</summary>
internal sealed class NormalEquations
{
    private const double MinUnexplainedShare = 1e-9;

    private readonly double[] _factor;
    private readonly int _size;

    public NormalEquations(double[] gram, int size)
    {
        _factor = [.. gram];
        _size = size;
        for (var row = 0; row < size; row++)
        {
            var entries = _factor.AsSpan(row * size, size);
            for (var column = 0; column < row; column++)
            {
                var explained = TensorPrimitives.Dot<double>(entries[..column], _factor.AsSpan(column * size, column));
                entries[column] = (entries[column] - explained) / _factor[(column * size) + column];
            }

            // An infinite pivot gives the column a coefficient of zero, and no effect on the other coefficients.
            var unexplained = entries[row] - TensorPrimitives.SumOfSquares<double>(entries[..row]);
            entries[row] =
                unexplained > MinUnexplainedShare * entries[row] ? Math.Sqrt(unexplained) : double.PositiveInfinity;
            Rank += Keeps(row) ? 1 : 0;
        }
    }

    public int Rank { get; }

    /// <summary>Returns whether a column takes part, because those before it do not explain it.</summary>
    public bool Keeps(int column) => double.IsFinite(_factor[(column * _size) + column]);

    public double[] Solve(ReadOnlySpan<double> products) => Symmetric.Solve(_factor, products);

    /// <summary>Returns one column of the Gram matrix's inverse.</summary>
    public double[] Inverse(int column)
    {
        var unit = new double[_size];
        unit[column] = 1;
        return Solve(unit);
    }
}
