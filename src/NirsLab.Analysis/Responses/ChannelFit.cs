using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>One channel's prewhitened regression. It has no robust weights: on real recordings they raised the false positives severalfold.</summary>
/// <param name="Betas">For each condition; NaN if the channel is missing whenever that response is expected.</param>
internal sealed record ChannelFit(double[] Betas, double[][] Covariance, double DegreesOfFreedom)
{
    public const int HighestOrder = 16;
    public const int LeastSpareRows = 20;

    private const int RowsPerLag = 8;
    private const int WhiteningRounds = 3;
    private const int CorrelationLags = 80;
    private const double FlatMicromolar = 1e-9;
    private const double LeastSeenResponse = 0.1;

    /// <summary>Null for a channel that is flat or has too few samples.</summary>
    public static ChannelFit? Of(
        double[] signal,
        bool[] followsOn,
        double[][] nuisance,
        IReadOnlyList<double[]> responses
    )
    {
        double[][] design = [.. nuisance, .. responses];
        var runs = Runs(signal, followsOn);
        var rows = runs.Sum(run => run.Count - 1);
        if (rows < design.Length + LeastSpareRows)
        {
            return null;
        }

        var target = new double[rows];
        var columns = Array.ConvertAll(design, _ => new double[rows]);
        var (equations, betas) = Solve((from, to) => Gather(from, runs, to));
        if (!(Math.Abs(TensorPrimitives.MaxMagnitude<double>(Residuals(columns, target, betas))) > FlatMicromolar))
        {
            return null;
        }

        for (var round = 0; round < WhiteningRounds; round++)
        {
            var noise = new Autoregression(
                Residuals(design, signal, betas),
                runs,
                Math.Clamp(rows / RowsPerLag, 1, HighestOrder)
            );
            (equations, betas) = Solve((from, to) => noise.Whiten(from, to));
        }

        var residuals = Residuals(columns, target, betas);
        var freedom = rows - equations.Rank;
        var variance = TensorPrimitives.SumOfSquares<double>(residuals) / freedom;
        int[] places = [.. Enumerable.Range(nuisance.Length, responses.Count)];
        var inverses = Array.ConvertAll(places, equations.Inverse);
        var scales = Array.ConvertAll(inverses, inverse =>
            Math.Sqrt(variance * Inflation(Residuals(columns, new double[rows], inverse), residuals))
        );
        return new ChannelFit(
            Array.ConvertAll(places, place =>
                equations.Keeps(place) && IsSeen(design[place]) ? betas[place] : double.NaN
            ),
            [
                .. inverses.Select(
                    (inverse, row) =>
                        places.Select((place, column) => inverse[place] * scales[row] * scales[column]).ToArray()
                ),
            ],
            freedom
        );

        bool IsSeen(double[] response) =>
            runs.Any(run => TensorPrimitives.Max<double>(response.AsSpan(run.Start, run.Count)) > LeastSeenResponse);

        (NormalEquations Equations, double[] Betas) Solve(Action<double[], double[]> transform)
        {
            transform(signal, target);
            for (var column = 0; column < design.Length; column++)
            {
                transform(design[column], columns[column]);
            }

            var normal = new NormalEquations(Symmetric.Gram(columns), columns.Length);
            return (
                normal,
                normal.Solve(Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, target)))
            );
        }
    }

    /// <summary>
    /// What an estimate's variance gains from the serial correlation that whitening has left, and from noise that is larger where the estimate
    /// leans most, as when the subject moves. Neither may lower it, since both are noisy themselves.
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
            serial += (1 + double.CosPi((double)lag / lags)) * Lagged(influence, lag) * Lagged(residuals, lag) / energy;
        }

        var products = new double[residuals.Length];
        TensorPrimitives.Multiply<double>(influence, residuals, products);
        return double.MaxNumber(1, serial) * double.MaxNumber(1, residuals.Length * Lagged(products, 0) / energy);
    }

    private static List<(int Start, int Count)> Runs(double[] signal, bool[] followsOn)
    {
        var runs = new List<(int Start, int Count)>();
        for (var row = 0; row < signal.Length; row++)
        {
            if (double.IsFinite(signal[row]) && followsOn[row] && double.IsFinite(signal[row - 1]))
            {
                runs[^1] = (runs[^1].Start, runs[^1].Count + 1);
            }
            else if (double.IsFinite(signal[row]))
            {
                runs.Add((row, 1));
            }
        }

        return runs;
    }

    /// <summary>The rows that whitening keeps, as they are.</summary>
    private static void Gather(double[] values, List<(int Start, int Count)> runs, Span<double> gathered)
    {
        foreach (var (start, count) in runs)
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
