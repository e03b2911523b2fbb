using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// One channel's prewhitened regression. It has no robust weights: on real recordings they raised the false positives
/// severalfold.
/// </summary>
/// <param name="Betas">
/// One for each condition. It is NaN if the channel is missing whenever that response is expected.
/// </param>
internal sealed record ChannelFit(double[] Betas, double[][] Covariance, double DegreesOfFreedom)
{
    public const int MaxOrder = 16;
    public const int MinSpareRows = 20;

    private const int RowsPerLag = 8;
    private const int WhiteningRounds = 3;
    private const int CorrelationLags = 80;
    private const double FlatMicromolar = 1e-9;
    private const double MinSeenResponse = 0.1;

    /// <summary>Fits one channel, or returns null if it is flat or has too few samples.</summary>
    public static ChannelFit? Of(
        double[] signal,
        bool[] followsOn,
        double[][] nuisance,
        IReadOnlyList<double[]> responses
    )
    {
        double[][] design = [.. nuisance, .. responses];
        var segments = SegmentsOf(signal, followsOn);
        var rows = segments.Sum(segment => segment.Count - 1);
        if (rows < design.Length + MinSpareRows)
        {
            return null;
        }

        var target = new double[rows];
        var columns = Array.ConvertAll(design, _ => new double[rows]);
        var (equations, betas) = Solve((from, to) => Gather(from, segments, to));
        var largestResidual = Math.Abs(TensorPrimitives.MaxMagnitude<double>(Residuals(columns, target, betas)));
        if (!(largestResidual > FlatMicromolar))
        {
            return null;
        }

        var order = Math.Clamp(rows / RowsPerLag, 1, MaxOrder);
        for (var round = 0; round < WhiteningRounds; round++)
        {
            var noise = new Autoregression(Residuals(design, signal, betas), segments, order);
            (equations, betas) = Solve((from, to) => noise.Whiten(from, to));
        }

        var residuals = Residuals(columns, target, betas);
        var freedom = rows - equations.Rank;
        var variance = TensorPrimitives.SumOfSquares<double>(residuals) / freedom;
        int[] places = [.. Enumerable.Range(nuisance.Length, responses.Count)];
        var inverses = Array.ConvertAll(places, equations.Inverse);
        var scales = Array.ConvertAll(inverses, ScaleOf);
        var covariance = new double[places.Length][];
        for (var row = 0; row < places.Length; row++)
        {
            covariance[row] = new double[places.Length];
            for (var column = 0; column < places.Length; column++)
            {
                covariance[row][column] = inverses[row][places[column]] * scales[row] * scales[column];
            }
        }

        var estimates = Array.ConvertAll(places, place =>
            equations.Keeps(place) && IsSeen(design[place]) ? betas[place] : double.NaN
        );
        return new ChannelFit(estimates, covariance, freedom);

        double ScaleOf(double[] inverse)
        {
            var influence = Residuals(columns, new double[rows], inverse);
            return Math.Sqrt(variance * Inflation(influence, residuals));
        }

        bool IsSeen(double[] response) =>
            segments.Any(segment =>
                TensorPrimitives.Max<double>(response.AsSpan(segment.Start, segment.Count)) > MinSeenResponse
            );

        (NormalEquations Equations, double[] Betas) Solve(Action<double[], double[]> transform)
        {
            transform(signal, target);
            for (var column = 0; column < design.Length; column++)
            {
                transform(design[column], columns[column]);
            }

            var normal = new NormalEquations(Symmetric.Gram(columns), columns.Length);
            var products = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, target));
            return (normal, normal.Solve(products));
        }
    }

    /// <summary>
    /// Returns what an estimate's variance gains from the serial correlation that whitening has left, and from noise
    /// that is larger where the estimate leans most, as when the subject moves. Neither may lower it, since both are
    /// noisy themselves.
    /// </summary>
    /// <param name="influence">Each row's weight in the estimate, up to sign.</param>
    private static double Inflation(double[] influence, double[] residuals)
    {
        static double Lagged(double[] values, int lag) =>
            TensorPrimitives.Dot<double>(values.AsSpan(lag), values.AsSpan(0, values.Length - lag));
        var lags = Math.Min(CorrelationLags, residuals.Length / 4);
        var energy = Lagged(influence, 0) * Lagged(residuals, 0);
        var serial = 1.0;
        for (var lag = 1; lag < lags; lag++)
        {
            var taper = 1 + double.CosPi((double)lag / lags);
            serial += taper * Lagged(influence, lag) * Lagged(residuals, lag) / energy;
        }

        var products = new double[residuals.Length];
        TensorPrimitives.Multiply<double>(influence, residuals, products);
        var unequalVariance = residuals.Length * Lagged(products, 0) / energy;
        return double.MaxNumber(1, serial) * double.MaxNumber(1, unequalVariance);
    }

    /// <summary>Returns the stretches that have neither a missing value nor a gap in time.</summary>
    private static List<Segment> SegmentsOf(double[] signal, bool[] followsOn)
    {
        var segments = new List<Segment>();
        for (var row = 0; row < signal.Length; row++)
        {
            if (!double.IsFinite(signal[row]))
            {
                continue;
            }

            if (followsOn[row] && double.IsFinite(signal[row - 1]))
            {
                segments[^1] = segments[^1] with { Count = segments[^1].Count + 1 };
            }
            else
            {
                segments.Add(new Segment(row, Count: 1));
            }
        }

        return segments;
    }

    /// <summary>Copies the rows that whitening would keep, unchanged.</summary>
    private static void Gather(double[] values, List<Segment> segments, Span<double> gathered)
    {
        foreach (var (start, count) in segments)
        {
            values.AsSpan(start + 1, count - 1).CopyTo(gathered);
            gathered = gathered[(count - 1)..];
        }
    }

    private static double[] Residuals(double[][] columns, double[] target, double[] betas)
    {
        double[] residuals = [.. target];
        for (var column = 0; column < columns.Length; column++)
        {
            TensorPrimitives.MultiplyAdd<double>(columns[column], -betas[column], residuals, residuals);
        }

        return residuals;
    }
}
