using System.Numerics.Tensors;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Gives each class a score, as a weighted sum of the features. The highest score wins.</summary>
public sealed record LinearRule(double[][] Weights, double[] Offsets)
{
    /// <summary>Builds the rule for two classes from the first class's weights. The second always scores 0.</summary>
    public static LinearRule Between(double[] weights, double offset) =>
        new([weights, new double[weights.Length]], [offset, 0]);

    public double[] Scores(double[] features)
    {
        var scores = new double[Weights.Length];
        for (var label = 0; label < scores.Length; label++)
        {
            scores[label] = TensorPrimitives.Dot<double>(Weights[label], features) + Offsets[label];
        }

        return scores;
    }
}
