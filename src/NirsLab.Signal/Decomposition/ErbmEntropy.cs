using static System.Numerics.Tensors.TensorPrimitives;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Estimates a signal's entropy as the tightest of four maximum-entropy bounds. It keeps scratch space, so each thread
/// needs its own instance.
/// </summary>
internal sealed class ErbmEntropy(int count)
{
    private static readonly ErbmBoundTable[] Tables =
    [
        // No density with a kurtosis above the Gaussian's reaches the bound for x⁴, so its table ends there.
        new(x => x * x * x * x, 0, 10),
        new(x => Math.Abs(x) / (1 + Math.Abs(x)), -30, 16),
        new(x => x * Math.Abs(x) / (10 + Math.Abs(x)), -40, 40),
        new(x => x / (1 + (x * x)), -15, 15),
    ];

    private readonly double[] _magnitude = new double[count];
    private readonly double[] _square = new double[count];
    private readonly double[][] _inverses = [new double[count], new double[count], new double[count]];
    private readonly double[] _work = new double[count];

    /// <summary>
    /// Returns the entropy in nats, and replaces each value by the entropy's derivative with respect to it.
    /// </summary>
    public double Differentiate(Span<double> values)
    {
        Subtract(values, Sum(values) / count, values);
        var deviation = Math.Sqrt(SumOfSquares(values) / count);
        Multiply(values, 1 / deviation, values);
        Abs(values, _magnitude);
        Multiply(values, values, _square);
        Multiply(values, _magnitude, _work);

        // Each entry is the sum of one table's measuring function over the samples, in the order of the tables.
        ReadOnlySpan<double> sums =
        [
            SumOfSquares<double>(_square),
            Dot<double>(_magnitude, InverseOfSum(1, _magnitude, _inverses[0])),
            Dot<double>(_work, InverseOfSum(10, _magnitude, _inverses[1])),
            Dot<double>(values, InverseOfSum(1, _square, _inverses[2])),
        ];

        var tightest = 0;
        var entropy = double.PositiveInfinity;
        var slope = 0.0;
        for (var measure = 0; measure < Tables.Length; measure++)
        {
            var bound = Tables[measure].At(sums[measure] / count);
            if (bound.Entropy < entropy)
            {
                tightest = measure;
                entropy = bound.Entropy;
                slope = bound.Slope;
            }
        }

        // The chain rule carries the derivative through the scaling and the centring.
        DifferentiateMeasure(tightest, values);
        Multiply(values, (1 - (slope * Dot<double>(_work, values) / count)) / (count * deviation), values);
        MultiplyAdd(_work, slope / (count * deviation), values, values);
        Subtract(values, Sum(values) / count, values);
        return Math.Log(deviation) + entropy;
    }

    private static double[] InverseOfSum(double constant, double[] values, double[] inverse)
    {
        Add<double>(values, constant, inverse);
        Divide<double>(1, inverse, inverse);
        return inverse;
    }

    /// <summary>Leaves the derivative of one of the tables' measuring functions in the work buffer.</summary>
    private void DifferentiateMeasure(int measure, ReadOnlySpan<double> values)
    {
        if (measure == 0)
        {
            Multiply(values, _square, _work);
            Multiply<double>(_work, 4, _work);
            return;
        }

        // The others are quotients: a numerator here, over the square of the denominator.
        switch (measure)
        {
            case 1:
                Array.Fill(_work, 1);
                CopySign(_work, values, _work);
                break;
            case 2:
                // The derivative of x·|x| / (10 + |x|) has the numerator 20·|x| + x².
                MultiplyAdd<double>(_magnitude, 20, _square, _work);
                break;
            default:
                Subtract<double>(1, _square, _work);
                break;
        }

        Multiply<double>(_work, _inverses[measure - 1], _work);
        Multiply<double>(_work, _inverses[measure - 1], _work);
    }
}
