using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>Validates a design on some recordings, and then fits it to all of them.</summary>
/// <param name="GroupNoun">What the recordings' groups are, such as "session".</param>
public sealed record Training(DecoderDesign Design, IReadOnlyList<TrainingRecording> Recordings, string GroupNoun)
{
    public const int MinTrialsPerClass = 5;
    private const int MinTrialsInFold = 3;
    private const int DefaultPermutations = 1000;
    private const int CostlyPermutations = 200;
    private const int MinPermutations = 20;
    private const int MaxPermutations = 100_000;

    // Accuracy over time is taken at this many shifts of the window, of which the first few lie before the chosen one.
    private const int ShiftCount = 12;
    private const int EarlierShiftCount = 7;
    private const double MinShiftSpanSeconds = 2;

    private const double SecondsPerMinute = 60;

    private static readonly (Modality Modality, string Name)[] PartNames =
    [
        (Modality.Light, "fNIRS"),
        (Modality.Eeg, "EEG"),
        (Modality.Scalp, "Short channels"),
        (Modality.Motion, "Accelerometer axes"),
    ];

    /// <summary>
    /// How many permutations to test with. Null means 1,000, or 200 for a design that is slow to fit because it uses
    /// EEG or inner folds.
    /// </summary>
    public int? Permutations { get; init; }

    /// <summary>Whether to also measure how the accuracy changes with the window's time from the cue.</summary>
    public bool OverTime { get; init; }

    /// <summary>How many cores training may use; -1 for all.</summary>
    public int Cores { get; init; } = -1;

    public Action<TrainingProgress>? Progress { get; init; }

    private Modality[] Modalities
    {
        get
        {
            var modalities = new List<Modality>();
            if (Design.Optical is not null)
            {
                modalities.Add(Modality.Light);
            }

            if (Design.Eeg is not null)
            {
                modalities.Add(Modality.Eeg);
            }

            return [.. modalities];
        }
    }

    private double WindowEndSeconds =>
        Math.Max(
            Design.Optical?.Window.ToSeconds ?? double.NegativeInfinity,
            Design.Eeg?.Window.ToSeconds ?? double.NegativeInfinity
        );

    /// <summary>Validates the design, and returns the result with a decoder that is fitted to all trials.</summary>
    public (Decoder Decoder, Validation Validation) Run(CancellationToken cancellation = default)
    {
        Design.Check();
        if (Recordings.Count == 0)
        {
            throw new InputException($"Choose at least one {GroupNoun} to learn from.");
        }

        var permutations = PermutationCount();
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Cores };
        var set = TrialSet.Of(
            Design,
            Recordings,
            Shifts(),
            share => Report("Running the pipeline", share),
            cancellation
        );

        var whole = CrossValidate(Modalities, set.Trials);
        var incomplete = set.Trials.Count - whole.Trials.Count;
        RequireEnoughTrials(whole, incomplete);
        var scores = whole.Scores(whole.Labels);
        var confusion = whole.Confusion(whole.Labels, scores);
        RequireEnoughDecisions(confusion, scores);

        var accuracy = Test(whole, scores, permutations, "Testing against chance", parallel);
        var calibration = new ScoreCalibration(whole.Labels, scores);
        var bitsPerMinute = set.SecondsPerCue > 0 ? accuracy.Bits() * SecondsPerMinute / set.SecondsPerCue : 0;
        var rocs = Enumerable.Range(0, Design.Classes.Count).Select(calibration.RocOf);
        var validation = new Validation(
            DescribeFolds(whole.Folds),
            accuracy,
            permutations,
            confusion,
            [.. rocs],
            bitsPerMinute
        )
        {
            Incomplete = incomplete,
            Abstained = scores.Count(trial => trial is null),
            Parts = [.. Parts(whole.Trials, Math.Min(permutations, CostlyPermutations), parallel)],
            OverTime = OverTime ? [.. AccuracyOverTime(set, cancellation)] : [],
            Channels = Informativeness.Of(Design, set.Inputs, whole.Trials),
        };

        var classifier = TrainedClassifier.Fit(Design, Modalities, whole.Trials, whole.Labels);
        var decoder = new Decoder(Design, set.Inputs)
        {
            TrainedClassifier = classifier with { InverseTemperature = calibration.InverseTemperature },
        };
        return (decoder, validation);
    }

    /// <summary>Refuses a decoder that would abstain on nearly all trials of some class.</summary>
    private static void RequireEnoughDecisions(int[][] confusion, double[]?[] scores)
    {
        if (confusion.Min(row => row.Sum()) < MinTrialsInFold)
        {
            var abstained = scores.Count(trial => trial is null);
            throw new InputException(
                $"Too many channels are bad: the decoder would abstain on {abstained} of {scores.Length} trials."
            );
        }
    }

    private int PermutationCount()
    {
        var isCostly = Design.Eeg is not null || ClassifierCatalog.Of(Design.Classifier).SearchGrid.Count > 0;
        var count = Permutations ?? (isCostly ? CostlyPermutations : DefaultPermutations);
        if (count is < MinPermutations or > MaxPermutations)
        {
            throw new InputException(
                $"The number of permutations must be from {MinPermutations} to {MaxPermutations}, not {count}."
            );
        }

        return count;
    }

    private void Report(string step, double share) => Progress?.Invoke(new TrainingProgress(step, share));

    private string DescribeFolds(Folds folds) =>
        folds.IsByGroup
            ? $"leave one {GroupNoun} out ({folds.Splits.Count} folds)"
            : $"{folds.Splits.Count} folds of whole trials";

    /// <summary>
    /// Returns the shifts in seconds, from a window that ends at the cue to one well past the chosen window.
    /// </summary>
    private double[] Shifts()
    {
        if (!OverTime)
        {
            return [];
        }

        var stepSeconds = Math.Max(WindowEndSeconds, MinShiftSpanSeconds) / EarlierShiftCount;
        return [.. Enumerable.Range(-EarlierShiftCount, ShiftCount).Select(steps => steps * stepSeconds)];
    }

    private CrossValidation CrossValidate(Modality[] modalities, IEnumerable<Trial> trials) =>
        new(Design, modalities, trials, [.. Recordings.Select(recording => recording.Group)]);

    private void RequireEnoughTrials(CrossValidation validation, int incomplete)
    {
        foreach (var (label, entry) in Design.Classes.Index())
        {
            var count = validation.Labels.AsSpan().Count(label);
            if (count < MinTrialsPerClass)
            {
                var leftOut =
                    incomplete > 0
                        ? $" {incomplete} windows were left out, since the recording does not cover them."
                        : "";
                throw new InputException(
                    $"Too few trials: '{entry.Name}' has {count}, and each class needs {MinTrialsPerClass}.{leftOut}"
                );
            }
        }

        var scarcest = validation.Scarcest();
        if (scarcest.Count < MinTrialsInFold)
        {
            var name = Design.Classes[scarcest.Label].Name;
            var remedy = validation.Folds.IsByGroup
                ? $"Each class must occur in more than one {GroupNoun}."
                : "Record more, or shorten windows that overlap the next trial's.";
            throw new InputException(
                $"Too few trials: one fold would learn '{name}' from "
                    + $"{scarcest.Count}, and needs {MinTrialsInFold}. {remedy}"
            );
        }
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
        void CountPermutation() => Report(step, (double)Interlocked.Increment(ref done) / permutations);

        return validation.Test(scores, permutations, parallel, CountPermutation);
    }

    /// <summary>Validates each control by itself, and also fNIRS and EEG separately if the design uses both.</summary>
    private IEnumerable<PartAccuracy> Parts(List<Trial> trials, int permutations, ParallelOptions parallel)
    {
        foreach (var (modality, name) in PartNames)
        {
            if (Modalities is [var only] && only == modality)
            {
                continue;
            }

            // Recordings may differ in their accelerometers, so only those like the first are used.
            int? WidthOf(Trial trial) => trial.Summaries[(int)modality]?.Length;
            var width = trials.Select(WidthOf).FirstOrDefault(length => length is not null);
            var alone = CrossValidate([modality], trials.Where(trial => WidthOf(trial) == width));
            if (alone.Scarcest().Count < MinTrialsInFold)
            {
                continue;
            }

            var scores = alone.Scores(alone.Labels);
            if (scores.Any(trial => trial is not null))
            {
                var accuracy = Test(alone, scores, permutations, $"Testing {name} alone", parallel);
                yield return new PartAccuracy(name, IsControl: !Modalities.Contains(modality), accuracy);
            }
        }
    }

    /// <summary>Validates the design with its window at each shift that leaves enough trials.</summary>
    private IEnumerable<TimedAccuracy> AccuracyOverTime(TrialSet set, CancellationToken cancellation)
    {
        foreach (var (shiftSeconds, trials) in set.ByShift.OrderBy(shift => shift.Key))
        {
            cancellation.ThrowIfCancellationRequested();
            var shifted = CrossValidate(Modalities, trials);
            if (shifted.Scarcest().Count < MinTrialsInFold)
            {
                continue;
            }

            var confusion = shifted.Confusion(shifted.Labels, shifted.Scores(shifted.Labels));
            var accuracy = Accuracy.Of(confusion, byChance: []);
            if (accuracy.Trials > 0)
            {
                yield return new TimedAccuracy(
                    WindowEndSeconds + shiftSeconds,
                    accuracy.Balanced,
                    accuracy.Low,
                    accuracy.High
                );
            }
        }
    }
}
