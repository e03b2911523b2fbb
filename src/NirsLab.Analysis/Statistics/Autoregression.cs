using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>An autoregressive model of noise that comes in unbroken runs, fitted by Burg's method.</summary>
internal sealed class Autoregression
{
    /// <summary>For each order from 0, the prediction-error filter, scaled to give unit variance.</summary>
    private readonly List<double[]> _filters = [];
    private readonly IReadOnlyList<(int Start, int Count)> _runs;

    public Autoregression(double[] noise, IReadOnlyList<(int Start, int Count)> runs, int order)
    {
        _runs = runs;
        double[] forward = [.. noise],
            backward = [.. noise],
            scratch = new double[noise.Length],
            filter = [1];
        var variance =
            runs.Sum(run => TensorPrimitives.SumOfSquares<double>(noise.AsSpan(run.Start, run.Count)))
            / runs.Sum(run => run.Count);
        _filters.Add([1 / Math.Sqrt(variance)]);
        for (var lag = 1; lag <= order; lag++)
        {
            var product = 0.0;
            var energy = 0.0;
            var pairs = 0;
            foreach (var (start, count) in runs.Where(run => run.Count > lag))
            {
                ReadOnlySpan<double> ahead = forward.AsSpan(start + lag, count - lag),
                    behind = backward.AsSpan(start, count - lag);
                product += TensorPrimitives.Dot(ahead, behind);
                energy += TensorPrimitives.SumOfSquares(ahead) + TensorPrimitives.SumOfSquares(behind);
                pairs += count - lag;
            }

            var reflection = -2 * product / energy;
            if (pairs < 2 * order || !(Math.Abs(reflection) < 1))
            {
                break;
            }

            foreach (var (start, count) in runs.Where(run => run.Count > lag))
            {
                Span<double> ahead = forward.AsSpan(start + lag, count - lag),
                    behind = backward.AsSpan(start, count - lag),
                    before = scratch.AsSpan(0, count - lag);
                ahead.CopyTo(before);
                TensorPrimitives.MultiplyAdd(behind, reflection, before, ahead);
                TensorPrimitives.MultiplyAdd(before, reflection, behind, behind);
            }

            double[] padded = [.. filter, 0];
            filter = [.. padded.Select((weight, index) => weight + (reflection * padded[^(index + 1)]))];
            variance *= 1 - (reflection * reflection);
            _filters.Add(Array.ConvertAll(filter, weight => weight / Math.Sqrt(variance)));
        }
    }

    /// <summary>Each run less its first sample, which has no past. The next few use the lower orders, so that short runs still count.</summary>
    public void Whiten(double[] signal, Span<double> whitened)
    {
        var order = _filters.Count - 1;
        foreach (var (start, count) in _runs)
        {
            var head = Math.Min(Math.Max(order, 1), count);
            whitened[..(count - 1)].Clear();
            for (var sample = 1; sample < head; sample++)
            {
                for (var lag = 0; lag <= sample; lag++)
                {
                    whitened[sample - 1] += _filters[sample][lag] * signal[start + sample - lag];
                }
            }

            var rest = whitened[(head - 1)..(count - 1)];
            for (var lag = 0; lag <= order && rest.Length > 0; lag++)
            {
                TensorPrimitives.MultiplyAdd(
                    signal.AsSpan(start + head - lag, rest.Length),
                    _filters[order][lag],
                    rest,
                    rest
                );
            }

            whitened = whitened[(count - 1)..];
        }
    }
}
