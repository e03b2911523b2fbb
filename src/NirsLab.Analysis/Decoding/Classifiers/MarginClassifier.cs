using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>
/// Fits each class against the others with an L2 penalty, weighing the two sides equally. It solves for one coefficient
/// per trial, since trials are few. The offset is penalised like a weight.
/// </summary>
internal abstract class MarginClassifier : Classifier
{
    /// <summary>A solver stops once the scores change by less than this.</summary>
    protected const double Tolerance = 1e-4;
    private const int InnerFolds = 3;

    /// <summary>
    /// The strengths to try, each of which is divided by the number of features. The one that regularises most comes
    /// first, so that it wins a tie.
    /// </summary>
    public override IReadOnlyList<double> SearchGrid { get; } = [0.1, 1, 10, 100];

    /// <summary>Chooses the strength by folds within the training trials, and then fits all of them.</summary>
    public sealed override LinearRule Fit(LabelledFeatures data)
    {
        var gram = Symmetric.Gram(data.Rows);
        var folds = InnerFoldsOf(data.Cues);
        var strengths = SearchGrid.Select(strength => strength / data.FeatureCount);
        var best = strengths.MaxBy(strength => InnerAccuracy(data, gram, folds, strength));
        int[] allRows = [.. Enumerable.Range(0, data.Rows.Length)];
        return FitAt(best, data, gram, allRows);
    }

    /// <summary>Fits at one strength.</summary>
    /// <param name="strength">The weight of the errors against the penalty, which is scikit-learn's C.</param>
    /// <param name="gram">Every row's dot product with every other.</param>
    /// <param name="used">The rows to learn from.</param>
    public LinearRule FitAt(double strength, LabelledFeatures data, double[] gram, int[] used)
    {
        var kernel = KernelOf(gram, data.Rows.Length, used);

        // With two classes, one fit separates both.
        var fitCount = data.ClassCount == 2 ? 1 : data.ClassCount;
        var weights = new double[fitCount][];
        var offsets = new double[fitCount];
        for (var label = 0; label < fitCount; label++)
        {
            var signs = Array.ConvertAll(used, row => data.Labels[row] == label ? 1.0 : -1);

            // Each side carries half of the total cost, however many trials it has.
            var costs = Array.ConvertAll(signs, sign => strength * used.Length / 2 / signs.AsSpan().Count(sign));
            var coefficients = Solve(kernel, signs, costs);
            weights[label] = WeightedSum(data.Rows, used, coefficients);
            offsets[label] = coefficients.Sum();
        }

        return data.ClassCount == 2 ? LinearRule.Between(weights[0], offsets[0]) : new LinearRule(weights, offsets);
    }

    /// <summary>Returns each trial's coefficient.</summary>
    /// <param name="signs">1 for each trial of the class, and −1 for the others.</param>
    /// <param name="costs">The weight of each trial's error.</param>
    protected abstract double[] Solve(double[] kernel, double[] signs, double[] costs);

    /// <summary>Returns each row's inner fold. Consecutive cues go to consecutive folds.</summary>
    private static int[] InnerFoldsOf(int[] cues)
    {
        var inOrder = cues.Distinct().Order().ToList();
        return Array.ConvertAll(cues, cue => inOrder.BinarySearch(cue) % InnerFolds);
    }

    /// <summary>
    /// Returns the dot products of the used rows, as if each had a further feature of 1 for the offset.
    /// </summary>
    private static double[] KernelOf(double[] gram, int rowCount, int[] used)
    {
        var kernel = new double[used.Length * used.Length];
        for (var row = 0; row < used.Length; row++)
        {
            for (var column = 0; column < used.Length; column++)
            {
                kernel[(row * used.Length) + column] = gram[(used[row] * rowCount) + used[column]] + 1;
            }
        }

        return kernel;
    }

    private static double[] WeightedSum(double[][] rows, int[] used, double[] coefficients)
    {
        var sum = new double[rows[0].Length];
        for (var index = 0; index < used.Length; index++)
        {
            TensorPrimitives.MultiplyAdd(rows[used[index]], coefficients[index], sum, sum);
        }

        return sum;
    }

    private double InnerAccuracy(LabelledFeatures data, double[] gram, int[] folds, double strength)
    {
        var rows = Enumerable.Range(0, data.Rows.Length);
        var decisions = new List<(int Truth, int Choice)>();
        for (var fold = 0; fold < InnerFolds; fold++)
        {
            int[] training = [.. rows.Where(row => folds[row] != fold)];
            var rule = FitAt(strength, data, gram, training);
            foreach (var row in rows.Where(row => folds[row] == fold))
            {
                var choice = TensorPrimitives.IndexOfMax<double>(rule.Scores(data.Rows[row]));
                decisions.Add((data.Labels[row], choice));
            }
        }

        return Accuracy.BalancedOf(Accuracy.Confusion(data.ClassCount, decisions));
    }
}
