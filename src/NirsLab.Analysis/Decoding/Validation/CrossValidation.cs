using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>Scores each trial with a classifier that was trained without its fold.</summary>
internal sealed class CrossValidation
{
    private readonly DecoderDesign _design;
    private readonly Modality[] _modalities;

    public CrossValidation(
        DecoderDesign design,
        Modality[] modalities,
        IEnumerable<Trial> trials,
        IReadOnlyList<string> groups
    )
    {
        _design = design;
        _modalities = modalities;
        Trials = [.. trials.Where(trial => trial.Has(modalities))];
        Folds = new Folds(Trials, groups, design.RestClass());
        Labels = [.. Trials.Select(trial => trial.Label)];
    }

    public List<Trial> Trials { get; }

    public int[] Labels { get; }

    public Folds Folds { get; }

    /// <summary>Returns the class with the fewest training trials in any fold, and that number of trials.</summary>
    public (int Label, int Count) Scarcest() =>
        Enumerable
            .Range(0, _design.Classes.Count)
            .Select(label => (Label: label, Count: MinTrainingCount(label)))
            .MinBy(entry => entry.Count);

    /// <summary>
    /// Returns each trial's held-out scores under these labels, with null where the classifier abstained.
    /// </summary>
    public double[]?[] Scores(int[] labels)
    {
        var scores = new double[]?[Trials.Count];
        foreach (var (training, heldOut) in Folds.Splits)
        {
            var trainingTrials = Array.ConvertAll(training, index => Trials[index]);
            var trainingLabels = Array.ConvertAll(training, index => labels[index]);
            var classifier = TrainedClassifier.Fit(_design, _modalities, trainingTrials, trainingLabels);
            foreach (var index in heldOut)
            {
                scores[index] = classifier.Scores(Trials[index].Summaries);
            }
        }

        return scores;
    }

    /// <summary>Returns the confusion matrix of the trials that were decided.</summary>
    public int[][] Confusion(int[] labels, double[]?[] scores)
    {
        var decisions = new List<(int Truth, int Choice)>();
        foreach (var (label, trialScores) in labels.Zip(scores))
        {
            if (trialScores is not null)
            {
                decisions.Add((label, TensorPrimitives.IndexOfMax<double>(trialScores)));
            }
        }

        return Accuracy.Confusion(_design.Classes.Count, decisions);
    }

    /// <summary>Repeats the whole validation, all learning included, on permuted labels.</summary>
    /// <param name="permuted">Called after each permutation, from any thread.</param>
    public Accuracy Test(double[]?[] scores, int permutations, ParallelOptions parallel, Action? permuted = null)
    {
        var byChance = new double[permutations];
        Parallel.For(0, permutations, parallel, seed =>
        {
            var labels = Folds.Permuted(seed);
            byChance[seed] = Accuracy.BalancedOf(Confusion(labels, Scores(labels)));
            permuted?.Invoke();
        });
        return Accuracy.Of(Confusion(Labels, scores), byChance);
    }

    private int MinTrainingCount(int label)
    {
        var counts = Folds.Splits.Select(split => split.Training.Count(index => Labels[index] == label));
        return counts.DefaultIfEmpty().Min();
    }
}
