namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>
/// The only way that trials are split. A cue's windows are held out together, and a training window that shares any time with a held-out one is dropped.
/// </summary>
internal sealed class Folds
{
    private const int FoldsInOneGroup = 5;

    private readonly List<Trial> _trials;
    private readonly int _restClass;

    /// <summary>For each fold and recording, each cue's task window and rest window; -1 for one that is missing.</summary>
    private readonly (int Task, int Before)[][] _exchangeable;

    /// <param name="groups">Each recording's. If there are several, each is a fold; otherwise each class is dealt out evenly.</param>
    public Folds(List<Trial> trials, IReadOnlyList<string> groups, int restClass)
    {
        _trials = trials;
        _restClass = restClass;
        var cues = trials
            .Index()
            .GroupBy(entry => entry.Item.Cue)
            .Select(own =>
                (
                    Task: own.Where(entry => entry.Item.Label != restClass)
                        .Select(entry => entry.Index)
                        .FirstOrDefault(-1),
                    Before: own.Where(entry => entry.Item.Label == restClass)
                        .Select(entry => entry.Index)
                        .FirstOrDefault(-1),
                    own.First().Item.Recording
                )
            )
            .ToList();
        IsByGroup = cues.Select(cue => groups[cue.Recording]).Distinct().Count() > 1;
        var random = new Random(0);
        var isOneTask = cues.Where(cue => cue.Task >= 0).DistinctBy(cue => trials[cue.Task].Label).Count() < 2;
        var placed = IsByGroup
            ? cues.Select(cue => (Cue: cue, Fold: groups.ToList().IndexOf(groups[cue.Recording])))
            : cues.GroupBy(cue => cue.Task < 0 ? restClass : trials[cue.Task].Label)
                .SelectMany(own =>
                    Dealt([.. own]).Select((cue, rank) => (Cue: cue, Fold: rank * FoldsInOneGroup / own.Count()))
                );
        var folds = placed.GroupBy(entry => entry.Fold, entry => entry.Cue).OrderBy(fold => fold.Key).ToList();
        _exchangeable =
        [
            .. folds
                .SelectMany(fold => fold.GroupBy(cue => cue.Recording, cue => (cue.Task, cue.Before)))
                .Select(own => own.ToArray()),
        ];
        Splits =
        [
            .. folds.Select(fold =>
                Split([.. fold.SelectMany(cue => new[] { cue.Task, cue.Before }).Where(index => index >= 0)])
            ),
        ];

        // With several tasks, stretches of consecutive trials are biased by slow drifts: upwards if cut by class, and downwards if not.
        T[] Dealt<T>(T[] own)
        {
            random.Shuffle(isOneTask ? [] : own);
            return own;
        }
    }

    public bool IsByGroup { get; }

    public IReadOnlyList<(int[] Training, int[] HeldOut)> Splits { get; }

    /// <summary>Labels as chance would have dealt them: shuffled among the cues of one fold and recording, and swapped by lot with their own rests.</summary>
    public int[] Permuted(int seed)
    {
        var random = new Random(seed);
        var labels = _trials.ConvertAll(trial => trial.Label).ToArray();
        foreach (var cues in _exchangeable)
        {
            var tasks = Array.FindAll(cues, cue => cue.Task >= 0);
            var dealt = Array.ConvertAll(tasks, cue => labels[cue.Task]);
            random.Shuffle(dealt);
            foreach (var ((task, rest), label) in tasks.Zip(dealt))
            {
                labels[task] = label;
                if (rest >= 0 && random.Next(2) == 0)
                {
                    labels[task] = _restClass;
                    labels[rest] = label;
                }
            }
        }

        return labels;
    }

    private (int[], int[]) Split(int[] heldOut) =>
        (
            [
                .. Enumerable
                    .Range(0, _trials.Count)
                    .Except(heldOut)
                    .Where(index => !Array.Exists(heldOut, other => _trials[index].Overlaps(_trials[other]))),
            ],
            heldOut
        );
}
