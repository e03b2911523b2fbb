using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Does arithmetic on signals that are kept one to an array. For thousands of samples, vector instructions are much
/// faster than MathNet's matrices.
/// </summary>
internal static class SignalRows
{
    // A component with less than this share of the strongest one's variance is lost in rounding.
    private const double MinVarianceShare = 1e-12;

    /// <summary>Returns the mean product of each of one set's signals with each of another's.</summary>
    public static Matrix<double> MeanProducts(double[][] left, double[][] right) =>
        Matrix<double>.Build.Dense(left.Length, right.Length, (row, column) =>
            TensorPrimitives.Dot<double>(left[row], right[column]) / left[row].Length
        );

    /// <summary>Returns one weighted sum of the signals for each row of weights.</summary>
    public static double[][] Mix(Matrix<double> weights, double[][] signals) =>
        [.. weights.ToRowArrays().Select(row => Mix(row, signals, new double[signals[0].Length]))];

    /// <summary>Overwrites <paramref name="sum"/> with the weighted sum of the signals, and returns it.</summary>
    public static double[] Mix(ReadOnlySpan<double> weights, double[][] signals, double[] sum)
    {
        Array.Clear(sum);
        for (var index = 0; index < signals.Length; index++)
        {
            TensorPrimitives.MultiplyAdd<double>(signals[index], weights[index], sum, sum);
        }

        return sum;
    }

    public static double[] Centred(double[] signal)
    {
        var centred = new double[signal.Length];
        TensorPrimitives.Subtract<double>(signal, TensorPrimitives.Sum<double>(signal) / signal.Length, centred);
        return centred;
    }

    /// <summary>Returns the signal centred and at unit variance, or all zeros if it is constant.</summary>
    public static double[] Standardised(double[] signal)
    {
        var centred = Centred(signal);
        var gain = IsConstant(signal) ? 0 : Math.Sqrt(signal.Length) / TensorPrimitives.Norm<double>(centred);
        TensorPrimitives.Multiply<double>(centred, gain, centred);
        return centred;
    }

    public static bool IsConstant(double[] signal) =>
        TensorPrimitives.Min<double>(signal) == TensorPrimitives.Max<double>(signal);

    public static double[] Minus(double[] left, double[] right)
    {
        var difference = new double[left.Length];
        TensorPrimitives.Subtract<double>(left, right, difference);
        return difference;
    }

    public static int MissingCount(double[] signal) => signal.Count(value => !double.IsFinite(value));

    public static double[][] Of(SampleBlock block) => [.. Enumerable.Range(0, block.ChannelCount).Select(block.Column)];

    public static SampleBlock ToBlock(double[] timesSeconds, double[][] signals)
    {
        var values = new double[timesSeconds.Length * signals.Length];
        for (var index = 0; index < values.Length; index++)
        {
            var (sample, channel) = Math.DivRem(index, signals.Length);
            values[index] = signals[channel][sample];
        }

        return new SampleBlock(timesSeconds, values, signals.Length);
    }

    /// <summary>
    /// Returns the weights that turn centred signals into their principal components at unit variance, strongest first,
    /// without those lost in rounding.
    /// </summary>
    public static Matrix<double> Whitening(double[][] signals, int maxComponents = int.MaxValue)
    {
        var axes = MeanProducts(signals, signals).Evd(Symmetricity.Symmetric);
        var variances = axes.EigenValues.Real();
        int[] kept =
        [
            .. Enumerable
                .Range(0, signals.Length)
                .Where(axis => variances[axis] > MinVarianceShare * variances.Maximum())
                .OrderByDescending(axis => variances[axis])
                .Take(maxComponents),
        ];
        return Matrix<double>.Build.Dense(kept.Length, signals.Length, (row, column) =>
            axes.EigenVectors[column, kept[row]] / Math.Sqrt(variances[kept[row]])
        );
    }
}
