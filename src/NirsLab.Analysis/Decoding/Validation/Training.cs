using MathNet.Numerics;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <param name="Share">Of this step, from 0 to 1.</param>
internal sealed record TrainingProgress(string Step, double Share);

/// <summary>Validates a design on some recordings, and then fits it to all of them.</summary>
/// <param name="GroupNoun">What the recordings' groups are, such as "session".</param>
internal sealed record Training(DecoderDesign Design, IReadOnlyList<TrainingRecording> Recordings, string GroupNoun)
{
    public const int FewestTrials = 5;
    private const int FewestToLearnFrom = 3;
    private const int PartPermutations = 200;

    /// <summary>Null for 1,000; or 200 where each one costs much more, with EEG or inner folds.</summary>
    public int? Permutations { get; init; }

    /// <summary>Whether to follow the accuracy against time from the cue too.</summary>
    public bool OverTime { get; init; }

    /// <summary>How many cores it may use; -1 for all.</summary>
    public int Cores { get; init; } = -1;

    public Action<TrainingProgress>? Progress { get; init; }

    private Source[] Sources =>
        [.. Design.Optical is null ? [] : new[] { Source.Light }, .. Design.Eeg is null ? [] : new[] { Source.Eeg }];

    private double WindowEndSeconds =>
        Math.Max(
            Design.Optical?.Window.ToSeconds ?? double.NegativeInfinity,
            Design.Eeg?.Window.ToSeconds ?? double.NegativeInfinity
        );

    public (Decoder Decoder, Validation Validation) Run(CancellationToken cancellation = default)
    {
        Design.Check();
        var permutations = Permutations
            ?? (
                Design.Eeg is null && Design.Classifier is ClassifierKind.CautiousLda or ClassifierKind.ShrinkageLda
                    ? 1000
                    : PartPermutations
            );
        if (Recordings.Count == 0 || permutations is < 20 or > 100_000)
        {
            throw new InputException(
                Recordings.Count == 0
                    ? $"Choose at least one {GroupNoun} to learn from."
                    : $"The number of permutations must be from 20 to 100000, not {permutations}."
            );
        }

        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Cores };
        var set = TrialSet.Of(
            Design,
            Recordings,
            Shifts(),
            share => Progress?.Invoke(new("Running the pipeline", share)),
            cancellation
        );
        var whole = Across(Sources, set.Trials);
        var scores = Checked(whole, set.Trials.Count);
        var accuracy = Test(whole, scores, permutations, "Testing against chance", parallel);
        var sharpness = Sharpness(whole.Labels, scores);
        var decided = whole
            .Labels.Zip(scores)
            .Where(trial => trial.Second is not null)
            .Select(trial => (Label: trial.First, Probabilities: Model.Probabilities(trial.Second!, sharpness)))
            .ToList();
        var validation = new Validation(
            whole.Folds.IsByGroup
                ? $"leave one {GroupNoun} out ({whole.Folds.Splits.Count} folds)"
                : $"{whole.Folds.Splits.Count} folds of whole trials",
            accuracy,
            permutations,
            whole.Confusion(whole.Labels, scores),
            [
                .. Design
                    .Classes.Select(
                        (_, label) =>
                            decided.ToLookup(trial => trial.Label == label, trial => trial.Probabilities[label])
                    )
                    .Select(isOwn => Roc.Of(isOwn[true], isOwn[false])!),
            ],
            set.SecondsPerCue > 0 ? accuracy.Bits() * 60 / set.SecondsPerCue : 0
        )
        {
            Incomplete = set.Trials.Count - whole.Trials.Count,
            Abstained = whole.Trials.Count - decided.Count,
            Parts = [.. Parts(whole.Trials, Math.Min(permutations, PartPermutations), parallel)],
            OverTime = OverTime
                ?
                [
                    .. set
                        .ByShift.OrderBy(shift => shift.Key)
                        .Select(shift => At(shift.Key, shift.Value, cancellation))
                        .OfType<TimedAccuracy>(),
                ]
                : [],
            Channels = Informativeness.Of(Design, set.Inputs, whole.Trials),
        };
        return (
            new Decoder(Design, set.Inputs)
            {
                Model = Model.Fit(Design, Sources, whole.Trials, whole.Labels) with { Sharpness = sharpness },
            },
            validation
        );
    }

    /// <summary>The scale at which held-out scores are honest probabilities. Platt's softened targets keep it finite after a perfect run.</summary>
    private static double Sharpness(int[] labels, double[]?[] scores)
    {
        var decided = labels.Zip(scores).Where(trial => trial.Second is not null).ToList();
        var spread = decided.Average(trial => trial.Second!.Max() - trial.Second!.Min());
        var doubt = 1.0 / (decided.Count + 2);
        return Generate
            .LogSpaced(81, -2, 2)
            .Select(scale => scale / Math.Max(spread, 1e-12))
            .MaxBy(sharpness =>
                decided.Sum(trial =>
                    Model
                        .Probabilities(trial.Second!, sharpness)
                        .Select(
                            (probability, label) =>
                                (label == trial.First ? 1 - doubt : doubt) * Math.Log(probability + 1e-300)
                        )
                        .Sum()
                )
            );
    }

    /// <summary>From a window that ends at the cue to one well past the chosen.</summary>
    private double[] Shifts()
    {
        var step = Math.Max(WindowEndSeconds, 2) / 7;
        return OverTime ? [.. Enumerable.Range(-7, 12).Select(count => count * step)] : [];
    }

    private CrossValidation Across(Source[] sources, IEnumerable<Trial> trials) =>
        new(Design, sources, trials, [.. Recordings.Select(recording => recording.Group)]);

    private double[]?[] Checked(CrossValidation validation, int windowCount)
    {
        var incomplete = windowCount - validation.Trials.Count;
        foreach (var (label, entry) in Design.Classes.Index())
        {
            if (validation.Labels.Count(own => own == label) is < FewestTrials and var count)
            {
                throw new InputException(
                    $"Too few trials: '{entry.Name}' has {count}, and each class needs {FewestTrials}.{(incomplete > 0 ? $" {incomplete} windows were left out, since the recording does not cover them." : "")}"
                );
            }
        }

        if (validation.Scarcest() is (var scarce, < FewestToLearnFrom and var left))
        {
            throw new InputException(
                $"Too few trials: one fold would learn '{Design.Classes[scarce].Name}' from {left}, and needs {FewestToLearnFrom}. "
                    + (
                        validation.Folds.IsByGroup
                            ? $"Each class must occur in more than one {GroupNoun}."
                            : "Record more, or shorten windows that overlap the next trial's."
                    )
            );
        }

        var scores = validation.Scores(validation.Labels);
        if (validation.Confusion(validation.Labels, scores).Min(row => row.Sum()) < FewestToLearnFrom)
        {
            throw new InputException(
                $"Too many channels are bad: the decoder would abstain on {scores.Count(own => own is null)} of {scores.Length} trials."
            );
        }

        return scores;
    }

    private Accuracy Test(
        CrossValidation validation,
        double[]?[] scores,
        int permutations,
        string step,
        ParallelOptions parallel
    )
    {
        var done = 0;
        return validation.Test(scores, permutations, parallel, () =>
            Progress?.Invoke(new(step, (double)Interlocked.Increment(ref done) / permutations))
        );
    }

    private IEnumerable<PartAccuracy> Parts(List<Trial> trials, int permutations, ParallelOptions parallel)
    {
        (Source Source, string Name)[] parts =
        [
            (Source.Light, "fNIRS"),
            (Source.Eeg, "EEG"),
            (Source.Scalp, "Short channels"),
            (Source.Motion, "Accelerometer axes"),
        ];
        foreach (var (source, name) in parts.Where(part => Sources.Length > 1 || part.Source != Sources[0]))
        {
            // Recordings may differ in their accelerometers.
            var width = trials
                .Select(trial => trial.Summaries[(int)source]?.Length)
                .FirstOrDefault(length => length is not null);
            if (
                Across([source], trials.Where(trial => trial.Summaries[(int)source]?.Length == width)) is var alone
                && alone.Scarcest().Count >= FewestToLearnFrom
                && alone.Scores(alone.Labels) is var scores
                && scores.Any(own => own is not null)
            )
            {
                yield return new PartAccuracy(
                    name,
                    !Sources.Contains(source),
                    Test(alone, scores, permutations, $"Testing {name} alone", parallel)
                );
            }
        }
    }

    private TimedAccuracy? At(double shiftSeconds, List<Trial> trials, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return
            Across(Sources, trials) is var moved
            && moved.Scarcest().Count >= FewestToLearnFrom
            && Accuracy.Of(moved.Confusion(moved.Labels, moved.Scores(moved.Labels)), []) is { Trials: > 0 } accuracy
            ? new TimedAccuracy(WindowEndSeconds + shiftSeconds, accuracy.Balanced, accuracy.Low, accuracy.High)
            : null;
    }
}
