using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// A prewhitened regression that grows a sample at a time. It keeps the products of all variables at all lags, so the
/// whole past can be whitened afresh with the latest noise model, at a cost that does not grow.
/// </summary>
internal sealed class LaggedRegression(int regressorCount)
{
    private const int Order = 12;
    private const int Lags = Order + 1;
    private const int WhiteningRounds = 4;
    private const int MinSpareRows = 30;

    // A noise model that is fitted to few residuals misses the noise that the regressors have absorbed. The variance is
    // therefore inflated, by a factor of 2 at this many rows. The number was set from recordings with no response.
    private const double RowsToDoubleVariance = 100;

    // The recent values are kept by variable and then by lag, with the signal last.
    private readonly double[] _recent = new double[(regressorCount + 1) * Lags];
    private readonly double[] _products = new double[(regressorCount + 1) * Lags * (regressorCount + 1) * Lags];
    private int _consecutiveCount;
    private int _rows;

    /// <summary>Notes that the next sample does not follow on from the last.</summary>
    public void Break() => _consecutiveCount = 0;

    public void Add(double[] regressors, double signal)
    {
        _consecutiveCount = double.IsFinite(signal) ? _consecutiveCount + 1 : 0;

        // Every value moves one lag back, and the new sample goes in at lag 0.
        Array.Copy(_recent, 0, _recent, 1, _recent.Length - 1);
        for (var variable = 0; variable <= regressorCount; variable++)
        {
            _recent[variable * Lags] = variable < regressorCount ? regressors[variable] : signal;
        }

        if (_consecutiveCount < Lags)
        {
            return;
        }

        _rows++;
        for (var row = 0; row < _recent.Length; row++)
        {
            var products = _products.AsSpan(row * _recent.Length, _recent.Length);
            TensorPrimitives.MultiplyAdd(_recent, _recent[row], products, products);
        }
    }

    /// <summary>Returns the sum of a regressor's squares over the rows that count.</summary>
    public double Energy(int regressor) => _products[regressor * Lags * (_recent.Length + 1)];

    /// <summary>Returns each regressor's t value, or NaN while there is too little data.</summary>
    public double[] TValues()
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, regressorCount)];
        var spareRows = _rows - Order - regressorCount;
        if (spareRows < MinSpareRows)
        {
            return values;
        }

        double[] unitFilter = [1, .. new double[Order]];
        var fit = Fit(unitFilter);
        for (var round = 0; round < WhiteningRounds; round++)
        {
            fit = Fit(WhiteningFilter(fit.Betas));
        }

        var variance = fit.ResidualSquares / spareRows * (1 + (RowsToDoubleVariance / _rows));
        for (var regressor = 0; regressor < regressorCount; regressor++)
        {
            if (variance > 0 && fit.Equations.Keeps(regressor))
            {
                var standardError = Math.Sqrt(variance * fit.Equations.Inverse(regressor)[regressor]);
                values[regressor] = fit.Betas[regressor] / standardError;
            }
        }

        return values;
    }

    private (NormalEquations Equations, double[] Betas, double ResidualSquares) Fit(double[] filter)
    {
        var whitened = GramOfWeightedSums(filter, regressorCount + 1, weightStep: 1, resultStep: Lags);
        var (equations, betas) = SolveForLast(whitened, regressorCount);
        var withSignal = whitened.AsSpan(regressorCount * (regressorCount + 1), regressorCount);
        var residualSquares = whitened[^1] - TensorPrimitives.Dot<double>(betas, withSignal);
        return (equations, betas, residualSquares);
    }

    /// <summary>
    /// Fits an autoregressive model to the residuals of these betas, and returns its prediction-error filter.
    /// </summary>
    private double[] WhiteningFilter(double[] betas)
    {
        double[] residualWeights = [.. betas.Select(beta => -beta), 1];
        var residual = GramOfWeightedSums(residualWeights, Lags, weightStep: Lags, resultStep: 1);

        // SolveForLast predicts the last variable, so the order is reversed to put lag 0 last.
        Array.Reverse(residual);
        var (_, coefficients) = SolveForLast(residual, Order);
        return [1, .. coefficients.Select(weight => -weight).Reverse()];
    }

    /// <summary>Regresses the last variable of a Gram matrix on those before it.</summary>
    private static (NormalEquations Equations, double[] Coefficients) SolveForLast(double[] gram, int predictors)
    {
        var amongPredictors = new double[predictors * predictors];
        for (var row = 0; row < predictors; row++)
        {
            Array.Copy(gram, row * (predictors + 1), amongPredictors, row * predictors, predictors);
        }

        var equations = new NormalEquations(amongPredictors, predictors);
        return (equations, equations.Solve(gram.AsSpan(predictors * (predictors + 1), predictors)));
    }

    /// <summary>
    /// Returns the Gram matrix of weighted sums: over the lags of each variable, or over the variables at each lag.
    /// </summary>
    /// <param name="weightStep">The distance in the recent values between two terms of one sum.</param>
    /// <param name="resultStep">The distance between the first terms of two consecutive sums.</param>
    private double[] GramOfWeightedSums(double[] weights, int size, int weightStep, int resultStep)
    {
        var gram = new double[size * size];
        var summed = new double[_recent.Length];
        for (var row = 0; row < size; row++)
        {
            Array.Clear(summed);
            for (var index = 0; index < weights.Length; index++)
            {
                var term = (row * resultStep) + (index * weightStep);
                var products = _products.AsSpan(term * summed.Length, summed.Length);
                TensorPrimitives.MultiplyAdd(products, weights[index], summed, summed);
            }

            for (var column = 0; column < size; column++)
            {
                for (var index = 0; index < weights.Length; index++)
                {
                    gram[(row * size) + column] +=
                        weights[index] * summed[(column * resultStep) + (index * weightStep)];
                }
            }
        }

        return gram;
    }
}
