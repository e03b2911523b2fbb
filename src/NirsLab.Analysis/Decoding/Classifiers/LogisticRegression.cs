using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Fits L2 logistic regression by Newton's method, as reweighted least squares.</summary>
internal sealed class LogisticRegression : MarginClassifier
{
    private const int MaxRounds = 50;

    // These limits keep a trial's weight and its target finite.
    private const double MinProbability = 1e-3;
    private const double MaxProbability = 1 - 1e-12;
    public override ClassifierKind Kind => ClassifierKind.Logistic;
    public override string Title => "L2 logistic regression";

    protected override double[] Solve(double[] kernel, double[] signs, double[] costs)
    {
        var size = signs.Length;
        var coefficients = new double[size];
        var scores = new double[size];
        var change = double.PositiveInfinity;
        for (var round = 0; round < MaxRounds && change > Tolerance; round++)
        {
            var system = kernel.ToArray();
            var targets = new double[size];
            for (var row = 0; row < size; row++)
            {
                var probabilityOfTruth = 1 / (1 + Math.Exp(-signs[row] * scores[row]));
                var probability = Math.Clamp(probabilityOfTruth, MinProbability, MaxProbability);
                system[(row * size) + row] += 1 / (costs[row] * probability * (1 - probability));
                targets[row] = scores[row] + (signs[row] / probability);
            }

            coefficients = Symmetric.Solve(Symmetric.Factor(system, size), targets);
            var nextScores = Symmetric.Times(kernel, coefficients);
            change = TensorPrimitives.Distance<double>(nextScores, scores);
            scores = nextScores;
        }

        return coefficients;
    }
}
