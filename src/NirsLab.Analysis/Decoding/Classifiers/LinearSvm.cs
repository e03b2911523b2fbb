using System.Numerics.Tensors;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Fits the linear support vector machine by coordinate descent on its dual problem.</summary>
internal sealed class LinearSvm : MarginClassifier
{
    private const int MaxRounds = 1000;
    public override ClassifierKind Kind => ClassifierKind.Svm;
    public override string Title => "linear SVM";

    protected override double[] Solve(double[] kernel, double[] signs, double[] costs)
    {
        var size = signs.Length;
        var coefficients = new double[size];
        var scores = new double[size];
        var change = double.PositiveInfinity;
        for (var round = 0; round < MaxRounds && change > Tolerance; round++)
        {
            change = 0;
            for (var row = 0; row < size; row++)
            {
                var diagonal = kernel[(row * size) + row];
                var marginShortfall = 1 - (signs[row] * scores[row]);
                var unbounded = (signs[row] * coefficients[row]) + (marginShortfall / diagonal);
                var coefficient = signs[row] * Math.Clamp(unbounded, 0, costs[row]);
                var step = coefficient - coefficients[row];
                if (step != 0)
                {
                    coefficients[row] += step;
                    change = Math.Max(change, Math.Abs(step) * diagonal);
                    TensorPrimitives.MultiplyAdd(kernel.AsSpan(row * size, size), step, scores, scores);
                }
            }
        }

        return coefficients;
    }
}
