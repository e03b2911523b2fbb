using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>
/// L2 logistic regression and the linear support vector machine, each class against the others, with classes weighted equally.
/// Both are solved for one coefficient per trial, since trials are few; the offset is penalised like a weight.
/// </summary>
internal static class MarginClassifier
{
    private const int InnerFolds = 3;
    private const int MostRounds = 1000;
    private const double Tolerance = 1e-4;

    // Per feature, and the most cautious first so that it wins a tie.
    private static readonly double[] Strengths = [0.1, 1, 10, 100];

    /// <summary>Chooses the strength by folds within the training trials.</summary>
    /// <param name="cues">Rows of one cue stay in one inner fold.</param>
    public static LinearRule Fit(double[][] rows, int[] labels, int[] cues, int classCount, bool isLogistic)
    {
        var gram = Symmetric.Gram(rows);
        var ranks = cues.Distinct().Order().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var best = Strengths
            .Select(strength => strength / rows[0].Length)
            .MaxBy(strength =>
                Accuracy.BalancedOf(
                    Accuracy.Confusion(
                        classCount,
                        Enumerable
                            .Range(0, InnerFolds)
                            .SelectMany(fold =>
                            {
                                var isHeldOut = Enumerable
                                    .Range(0, rows.Length)
                                    .ToLookup(row => ranks[cues[row]] % InnerFolds == fold);
                                var rule = Fit(
                                    rows,
                                    gram,
                                    [.. isHeldOut[false]],
                                    labels,
                                    classCount,
                                    isLogistic,
                                    strength
                                );
                                return isHeldOut[true]
                                    .Select(row =>
                                        (labels[row], TensorPrimitives.IndexOfMax<double>(rule.Scores(rows[row])))
                                    );
                            })
                    )
                )
            );
        return Fit(rows, gram, [.. Enumerable.Range(0, rows.Length)], labels, classCount, isLogistic, best);
    }

    /// <param name="used">The rows to learn from.</param>
    /// <param name="strength">The weight of the errors against the penalty, scikit-learn's C.</param>
    public static LinearRule Fit(
        double[][] rows,
        double[] gram,
        int[] used,
        int[] labels,
        int classCount,
        bool isLogistic,
        double strength
    )
    {
        double[] kernel = [.. used.SelectMany(row => used.Select(other => gram[(row * rows.Length) + other] + 1))];
        var fits = Enumerable
            .Range(0, classCount == 2 ? 1 : classCount)
            .Select(label =>
            {
                var signs = Array.ConvertAll(used, row => labels[row] == label ? 1.0 : -1);
                var costs = Array.ConvertAll(signs, sign => strength * used.Length / 2 / signs.AsSpan().Count(sign));
                var coefficients = isLogistic ? Logistic(kernel, signs, costs) : Hinge(kernel, signs, costs);
                var weights = new double[rows[0].Length];
                for (var place = 0; place < used.Length; place++)
                {
                    TensorPrimitives.MultiplyAdd(rows[used[place]], coefficients[place], weights, weights);
                }

                return (Weights: weights, Offset: coefficients.Sum());
            })
            .ToList();
        return classCount == 2
            ? LinearRule.Between(fits[0].Weights, fits[0].Offset)
            : new LinearRule([.. fits.Select(fit => fit.Weights)], [.. fits.Select(fit => fit.Offset)]);
    }

    /// <summary>Newton's method, as reweighted least squares.</summary>
    private static double[] Logistic(double[] kernel, double[] signs, double[] costs)
    {
        var size = signs.Length;
        var coefficients = new double[signs.Length];
        var scores = new double[signs.Length];
        for (var (round, change) = (0, 1.0); round < MostRounds / 20 && change > Tolerance; round++)
        {
            var system = kernel.ToArray();
            var targets = new double[size];
            for (var row = 0; row < size; row++)
            {
                var right = Math.Clamp(1 / (1 + Math.Exp(-signs[row] * scores[row])), 1e-3, 1 - 1e-12);
                system[row * (size + 1)] += 1 / (costs[row] * right * (1 - right));
                targets[row] = scores[row] + (signs[row] / right);
            }

            coefficients = Symmetric.Solve(Symmetric.Factor(system, size), targets);
            var next = Symmetric.Times(kernel, coefficients);
            change = TensorPrimitives.Distance<double>(next, scores);
            scores = next;
        }

        return coefficients;
    }

    /// <summary>Coordinate descent on the dual problem.</summary>
    private static double[] Hinge(double[] kernel, double[] signs, double[] costs)
    {
        var size = signs.Length;
        var coefficients = new double[signs.Length];
        var scores = new double[signs.Length];
        for (var (round, change) = (0, 1.0); round < MostRounds && change > Tolerance; round++)
        {
            change = 0;
            for (var row = 0; row < size; row++)
            {
                var own = kernel[row * (size + 1)];
                var step =
                    (
                        signs[row]
                        * Math.Clamp(
                            (signs[row] * coefficients[row]) + ((1 - (signs[row] * scores[row])) / own),
                            0,
                            costs[row]
                        )
                    ) - coefficients[row];
                if (step != 0)
                {
                    coefficients[row] = coefficients[row] + step;
                    change = Math.Max(change, Math.Abs(step) * own);
                    TensorPrimitives.MultiplyAdd(kernel.AsSpan(row * size, size), step, scores, scores);
                }
            }
        }

        return coefficients;
    }
}
