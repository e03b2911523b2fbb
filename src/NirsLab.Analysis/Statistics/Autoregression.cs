using System.Numerics.Tensors;

namespace NirsLab.Analysis.Statistics;

/// <summary>An autoregressive model of noise that comes in unbroken segments, fitted by Burg's method.</summary>
internal sealed class Autoregression
{
    /// <summary>For each order from 0, the prediction-error filter, scaled to give unit variance.</summary>
    private readonly List<double[]> _filters = [];
    private readonly IReadOnlyList<Segment> _segments;

    public Autoregression(double[] noise, IReadOnlyList<Segment> segments, int order)
    {
        _segments = segments;
        double[] forward = [.. noise];
        double[] backward = [.. noise];
        var scratch = new double[noise.Length];
        double[] filter = [1];
        var squares = segments.Sum(segment =>
            TensorPrimitives.SumOfSquares<double>(noise.AsSpan(segment.Start, segment.Count))
        );
        var variance = squares / segments.Sum(segment => segment.Count);
        _filters.Add([1 / Math.Sqrt(variance)]);
        for (var lag = 1; lag <= order; lag++)
        {
            var product = 0.0;
            var energy = 0.0;
            var pairs = 0;
            foreach (var (start, count) in segments.Where(segment => segment.Count > lag))
            {
                ReadOnlySpan<double> ahead = forward.AsSpan(start + lag, count - lag);
                ReadOnlySpan<double> behind = backward.AsSpan(start, count - lag);
                product += TensorPrimitives.Dot(ahead, behind);
                energy += TensorPrimitives.SumOfSquares(ahead) + TensorPrimitives.SumOfSquares(behind);
                pairs += count - lag;
            }

            var reflection = -2 * product / energy;
            if (pairs < 2 * order || !(Math.Abs(reflection) < 1))
            {
                break;
            }

            foreach (var (start, count) in segments.Where(segment => segment.Count > lag))
            {
                var ahead = forward.AsSpan(start + lag, count - lag);
                var behind = backward.AsSpan(start, count - lag);
                var before = scratch.AsSpan(0, count - lag);
                ahead.CopyTo(before);
                TensorPrimitives.MultiplyAdd(behind, reflection, before, ahead);
                TensorPrimitives.MultiplyAdd(before, reflection, behind, behind);
            }

            // Levinson's recursion extends the filter by one lag.
            double[] padded = [.. filter, 0];
            filter = [.. padded.Select((weight, index) => weight + (reflection * padded[^(index + 1)]))];
            variance *= 1 - (reflection * reflection);
            _filters.Add(Array.ConvertAll(filter, weight => weight / Math.Sqrt(variance)));
        }
    }

    /// <summary>
    /// Whitens each segment, leaving out its first sample, which has no past. The next few samples use the lower
    /// orders, so that short segments still count.
    /// </summary>
    public void Whiten(double[] signal, Span<double> whitened)
    {
        var order = _filters.Count - 1;
        foreach (var (start, count) in _segments)
        {
            var startupCount = Math.Min(Math.Max(order, 1), count);
            whitened[..(count - 1)].Clear();
            for (var sample = 1; sample < startupCount; sample++)
            {
                for (var lag = 0; lag <= sample; lag++)
                {
                    whitened[sample - 1] += _filters[sample][lag] * signal[start + sample - lag];
                }
            }

            var rest = whitened[(startupCount - 1)..(count - 1)];
            for (var lag = 0; lag <= order && rest.Length > 0; lag++)
            {
                TensorPrimitives.MultiplyAdd(
                    signal.AsSpan(start + startupCount - lag, rest.Length),
                    _filters[order][lag],
                    rest,
                    rest
                );
            }

            whitened = whitened[(count - 1)..];
        }
    }
}
