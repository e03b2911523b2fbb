using MathNet.Numerics;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>
/// Finds the factor that turns held-out scores into calibrated probabilities (temperature scaling). Platt's softened
/// targets keep the factor finite even when every trial was classified correctly.
/// </summary>
internal sealed class ScoreCalibration
{
    // The search is centred on the inverse of the scores' mean spread, and goes this many decades up and down.
    private const double Decades = 2;
    private const int ScaleCount = 81;

    private const double MinSpread = 1e-12;
    private const double MinProbability = 1e-300;

    private readonly List<(int Label, double[] Scores)> _decided = [];

    /// <param name="scores">Each trial's held-out scores, with null where the classifier abstained.</param>
    public ScoreCalibration(int[] labels, double[]?[] scores)
    {
        foreach (var (label, trialScores) in labels.Zip(scores))
        {
            if (trialScores is not null)
            {
                _decided.Add((label, trialScores));
            }
        }

        var spread = _decided.Average(trial => trial.Scores.Max() - trial.Scores.Min());
        var candidates = Generate
            .LogSpaced(ScaleCount, -Decades, Decades)
            .Select(scale => scale / Math.Max(spread, MinSpread));
        InverseTemperature = candidates.MaxBy(candidate =>
            _decided.Sum(trial => LogLikelihood(trial.Label, trial.Scores, candidate))
        );
    }

    /// <summary>What scores are to be multiplied by before the softmax.</summary>
    public double InverseTemperature { get; }

    /// <summary>Returns the ROC of one class against the others, on its calibrated probability.</summary>
    public Roc RocOf(int label)
    {
        double ProbabilityOfClass((int Label, double[] Scores) trial) =>
            TrainedClassifier.Probabilities(trial.Scores, InverseTemperature)[label];

        var inClass = _decided.Where(trial => trial.Label == label).Select(ProbabilityOfClass);
        var inOthers = _decided.Where(trial => trial.Label != label).Select(ProbabilityOfClass);
        return Roc.Of(inClass, inOthers)!;
    }

    private double LogLikelihood(int truth, double[] scores, double inverseTemperature)
    {
        var softening = 1.0 / (_decided.Count + 2);
        var probabilities = TrainedClassifier.Probabilities(scores, inverseTemperature);
        var sum = 0.0;
        for (var label = 0; label < probabilities.Length; label++)
        {
            var target = label == truth ? 1 - softening : softening;
            sum += target * Math.Log(probabilities[label] + MinProbability);
        }

        return sum;
    }
}
