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

        // The first fit is ordinary least squares. Later rounds whiten by a noise model of the latest residuals.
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
        var degreesOfFreedom = rows - equations.Rank;
        var variance = TensorPrimitives.SumOfSquares<double>(residuals) / degreesOfFreedom;
        int[] responseColumns = [.. Enumerable.Range(nuisance.Length, responses.Count)];
        var inverses = Array.ConvertAll(responseColumns, equations.Inverse);
        var scales = Array.ConvertAll(inverses, ScaleOf);
        var covariance = new double[responseColumns.Length][];
        for (var row = 0; row < responseColumns.Length; row++)
        {
            covariance[row] = new double[responseColumns.Length];
            for (var column = 0; column < responseColumns.Length; column++)
            {
                covariance[row][column] = inverses[row][responseColumns[column]] * scales[row] * scales[column];
            }
        }

        var estimates = Array.ConvertAll(responseColumns, column =>
            equations.Keeps(column) && OccursInData(design[column]) ? betas[column] : double.NaN
        );
        return new ChannelFit(estimates, covariance, degreesOfFreedom);

        // This returns the square root of the noise variance for one estimate, after inflation.
        double ScaleOf(double[] inverse)
        {
            var influence = Residuals(columns, new double[rows], inverse);
            return Math.Sqrt(variance * VarianceInflation(influence, residuals));
        }

        bool OccursInData(double[] response) =>
            segments.Any(segment =>
                TensorPrimitives.Max<double>(response.AsSpan(segment.Start, segment.Count)) > MinSeenResponse
            );

        // This transforms the signal and the design into target and columns, and fits them by least squares.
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
    /// Returns the factor by which an estimate's variance must grow. It allows for serial correlation that whitening
    /// has left, and for noise that is larger in the rows with most weight, as when the subject moves. Each of the two
    /// factors is at least 1, since both are noisy estimates.
    /// </summary>
    /// <param name="influence">Each row's weight in the estimate, up to sign.</param>
    private static double VarianceInflation(double[] influence, double[] residuals)
    {
        static double LaggedProduct(double[] values, int lag) =>
            TensorPrimitives.Dot<double>(values.AsSpan(lag), values.AsSpan(0, values.Length - lag));
        var lags = Math.Min(CorrelationLags, residuals.Length / 4);
        var energy = LaggedProduct(influence, 0) * LaggedProduct(residuals, 0);
        var serial = 1.0;
        for (var lag = 1; lag < lags; lag++)
        {
            var taper = 1 + double.CosPi((double)lag / lags);
            serial += taper * LaggedProduct(influence, lag) * LaggedProduct(residuals, lag) / energy;
        }

        var products = new double[residuals.Length];
        TensorPrimitives.Multiply<double>(influence, residuals, products);
        var unequalVariance = residuals.Length * LaggedProduct(products, 0) / energy;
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
