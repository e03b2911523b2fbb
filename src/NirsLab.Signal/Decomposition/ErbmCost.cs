using MathNet.Numerics.LinearAlgebra;
using static System.Numerics.Tensors.TensorPrimitives;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// The mutual information rate of the components, up to a constant: the entropies of their whitening filters' outputs,
/// less log |det W|. A point holds, for each component in turn, its row of W and then its filter's taps after the
/// first. The first tap is fixed at 1, which makes the output a prediction error, whose entropy bounds the component's
/// entropy rate from above. Each thread needs its own instance.
/// </summary>
internal sealed class ErbmCost(double[][] signals, int taps)
{
    private readonly int _componentCount = signals.Length;
    private readonly int _outputCount = signals[0].Length - taps + 1;
    private readonly ErbmEntropy _entropy = new(signals[0].Length - taps + 1);
    private readonly double[] _component = new double[signals[0].Length];
    private readonly double[] _output = new double[signals[0].Length - taps + 1];
    private readonly double[][] _filtered = [.. signals.Select(_ => new double[signals[0].Length - taps + 1])];

    public double[] PointOf(Matrix<double> unmixing) =>
        [.. unmixing.ToRowArrays().SelectMany(row => row.Concat(new double[taps - 1]))];

    public Matrix<double> UnmixingAt(double[] point) =>
        Matrix<double>.Build.Dense(_componentCount, _componentCount, (row, column) => Row(point, row)[column]);

    /// <summary>Returns the cost at a point, and fills in its gradient.</summary>
    public double Evaluate(double[] point, double[] gradient)
    {
        var factors = UnmixingAt(point).LU();
        var cost = -Math.Log(Math.Abs(factors.Determinant));
        var mixing = factors.Inverse();
        for (var component = 0; component < _componentCount; component++)
        {
            var filter = Filter(point, component);
            Whiten(filter, SignalRows.Mix(Row(point, component), signals, _component), _output);
            cost += _entropy.Differentiate(_output);
            for (var lag = 1; lag < taps; lag++)
            {
                Filter(gradient, component)[lag - 1] = Dot(_output, Lagged(_component, lag));
            }

            // Going back through the filter gives the derivative with respect to the component's samples.
            Array.Clear(_component);
            for (var lag = 0; lag < taps; lag++)
            {
                var tap = lag == 0 ? 1 : filter[lag - 1];
                MultiplyAdd(_output, tap, Lagged(_component, lag), Lagged(_component, lag));
            }

            for (var signal = 0; signal < _componentCount; signal++)
            {
                Row(gradient, component)[signal] = Dot<double>(_component, signals[signal]) - mixing[signal, component];
            }
        }

        return cost;
    }

    /// <summary>
    /// Improves each filter and row in turn as if the components were Gaussian, for which both have a closed form.
    /// </summary>
    public void SweepAsGaussian(double[] point)
    {
        for (var component = 0; component < _componentCount; component++)
        {
            if (taps > 1)
            {
                var lagged = LaggedCovariance(point, component);
                var amongPast = lagged.SubMatrix(1, taps - 1, 1, taps - 1);
                var withPresent = lagged.Column(0, 1, taps - 1);
                var filter = -amongPast.Solve(withPresent);
                filter.AsArray().CopyTo(Filter(point, component));
            }

            var unit = Vector<double>.Build.Dense(_componentCount);
            unit[component] = 1;
            var system = UnmixingAt(point) * FilteredCovariance(point, component);
            var row = system.Solve(unit);
            row.Normalize(2).AsArray().CopyTo(Row(point, component));
        }
    }

    /// <summary>
    /// Multiplies a gradient by the inverse curvature that Gaussian components would have near a point. Smooth
    /// components make the curvatures differ by many orders of magnitude, which would make plain gradient descent very
    /// slow.
    /// </summary>
    public Func<double[], double[]> Preconditioner(double[] point)
    {
        var blocks = new List<double[][]>();
        for (var component = 0; component < _componentCount; component++)
        {
            var filtered = FilteredCovariance(point, component);
            var row = Vector<double>.Build.DenseOfArray(Row(point, component).ToArray());
            var variance = row * filtered * row;
            blocks.Add((filtered.Inverse() * variance).ToRowArrays());
            if (taps > 1)
            {
                var amongPast = LaggedCovariance(point, component).SubMatrix(1, taps - 1, 1, taps - 1);
                blocks.Add((amongPast.Inverse() * variance).ToRowArrays());
            }
        }

        return gradient =>
        {
            var scaled = new double[gradient.Length];
            var start = 0;
            foreach (var block in blocks)
            {
                for (var row = 0; row < block.Length; row++)
                {
                    scaled[start + row] = Dot<double>(block[row], gradient.AsSpan(start, block.Length));
                }

                start += block.Length;
            }

            return scaled;
        };
    }

    private Span<double> Row(double[] point, int component) =>
        point.AsSpan(component * (_componentCount + taps - 1), _componentCount);

    private Span<double> Filter(double[] point, int component) =>
        point.AsSpan((component * (_componentCount + taps - 1)) + _componentCount, taps - 1);

    private Span<double> Lagged(double[] signal, int lag) => signal.AsSpan(taps - 1 - lag, _outputCount);

    private void Whiten(ReadOnlySpan<double> filter, double[] signal, Span<double> output)
    {
        Lagged(signal, 0).CopyTo(output);
        for (var lag = 1; lag < taps; lag++)
        {
            MultiplyAdd(Lagged(signal, lag), filter[lag - 1], output, output);
        }
    }

    private Matrix<double> FilteredCovariance(double[] point, int component)
    {
        for (var signal = 0; signal < _componentCount; signal++)
        {
            Whiten(Filter(point, component), signals[signal], _filtered[signal]);
        }

        return SignalRows.MeanProducts(_filtered, _filtered);
    }

    private Matrix<double> LaggedCovariance(double[] point, int component)
    {
        var samples = SignalRows.Mix(Row(point, component), signals, _component);
        var sums = Matrix<double>.Build.Dense(taps, taps);
        for (var row = 0; row < taps; row++)
        {
            for (var column = row; column < taps; column++)
            {
                if (row == 0)
                {
                    sums[row, column] = Dot<double>(Lagged(samples, 0), Lagged(samples, column));
                }
                else
                {
                    // One step down a diagonal gains a product at the start and loses one at the end.
                    var gained = samples[taps - 1 - row] * samples[taps - 1 - column];
                    var lost = samples[^row] * samples[^column];
                    sums[row, column] = sums[row - 1, column - 1] + gained - lost;
                }

                sums[column, row] = sums[row, column];
            }
        }

        return sums / _outputCount;
    }
}
