using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>Scores each trial with a model that was fitted without its fold.</summary>
internal sealed class CrossValidation
{
    private readonly DecoderDesign _design;
    private readonly Source[] _sources;

    public CrossValidation(
        DecoderDesign design,
        Source[] sources,
        IEnumerable<Trial> trials,
        IReadOnlyList<string> groups
    )
    {
        _design = design;
        _sources = sources;
        Trials = [.. trials.Where(trial => trial.Has(sources))];
        (Folds, Labels) = (new Folds(Trials, groups, design.RestClass()), [.. Trials.Select(trial => trial.Label)]);
    }

    public List<Trial> Trials { get; }

    public int[] Labels { get; }

    public Folds Folds { get; }

    /// <summary>The fewest trials of a class that any fold learns from.</summary>
    public (int Label, int Count) Scarcest() =>
        Enumerable
            .Range(0, _design.Classes.Count)
            .Select(label =>
                (
                    label,
                    Count: Folds
                        .Splits.Select(split => split.Training.Count(index => Labels[index] == label))
                        .DefaultIfEmpty()
                        .Min()
                )
            )
            .MinBy(entry => entry.Count);

    /// <summary>Null for a trial that the model abstained on.</summary>
    public double[]?[] Scores(int[] labels)
    {
        var scores = new double[]?[Trials.Count];
        foreach (var (training, heldOut) in Folds.Splits)
        {
            var model = Model.Fit(
                _design,
                _sources,
                Array.ConvertAll(training, index => Trials[index]),
                Array.ConvertAll(training, index => labels[index])
            );
            Array.ForEach(heldOut, index => scores[index] = model.Scores(Trials[index].Summaries));
        }

        return scores;
    }

    public int[][] Confusion(int[] labels, double[]?[] scores) =>
        Accuracy.Confusion(
            _design.Classes.Count,
            labels
                .Zip(scores)
                .Where(trial => trial.Second is not null)
                .Select(trial => (trial.First, TensorPrimitives.IndexOfMax<double>(trial.Second)))
        );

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
}
