using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>Solves least squares from a Gram matrix, leaving out each column that those before it explain.</summary>
internal sealed class NormalEquations
{
    private const double LeastOwnShare = 1e-9;

    private readonly double[] _factor;
    private readonly int _size;

    public NormalEquations(double[] gram, int size)
    {
        _factor = [.. gram];
        _size = size;
        for (var row = 0; row < size; row++)
        {
            var own = _factor.AsSpan(row * size, size);
            for (var column = 0; column < row; column++)
            {
                own[column] =
                    (own[column] - TensorPrimitives.Dot<double>(own[..column], _factor.AsSpan(column * size, column)))
                    / _factor[(column * size) + column];
            }

            // An infinite pivot gives the column a coefficient of zero, and no say in the others.
            var unexplained = own[row] - TensorPrimitives.SumOfSquares<double>(own[..row]);
            own[row] = unexplained > LeastOwnShare * own[row] ? Math.Sqrt(unexplained) : double.PositiveInfinity;
            Rank += Keeps(row) ? 1 : 0;
        }
    }

    public int Rank { get; }

    public bool Keeps(int column) => double.IsFinite(_factor[(column * _size) + column]);

    public double[] Solve(ReadOnlySpan<double> products) => Symmetric.Solve(_factor, products);

    /// <summary>One column of the Gram matrix's inverse.</summary>
    public double[] Inverse(int column)
    {
        var unit = new double[_size];
        unit[column] = 1;
        return Solve(unit);
    }
}
