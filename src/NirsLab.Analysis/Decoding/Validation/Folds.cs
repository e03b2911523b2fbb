namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>
/// Splits trials into folds, and is the only code that does. A cue's windows are held out together, and a training
/// window that shares any time with a held-out one is dropped.
/// </summary>
internal sealed class Folds
{
    private const int FoldsInOneGroup = 5;
    private const int NoWindow = -1;

    private readonly List<Trial> _trials;
    private readonly int _restClass;

    /// <summary>
    /// The sets of cues among which a permutation may exchange labels: those of one fold and recording.
    /// </summary>
    private readonly CueTrials[][] _exchangeable;

    /// <param name="groups">
    /// Each recording's group. If there are several groups, each is a fold; otherwise each class is spread evenly over
    /// the folds.
    /// </param>
    public Folds(List<Trial> trials, IReadOnlyList<string> groups, int restClass)
    {
        _trials = trials;
        _restClass = restClass;
        var cues = Enumerable.Range(0, trials.Count).GroupBy(index => trials[index].Cue).Select(TrialsOfCue).ToList();
        IsByGroup = cues.Select(cue => groups[cue.Recording]).Distinct().Count() > 1;

        var placed = IsByGroup ? PlaceByGroup(cues, groups) : SpreadByClass(cues);
        var folds = placed.GroupBy(entry => entry.Fold, entry => entry.Cue).OrderBy(fold => fold.Key).ToList();
        var byFoldAndRecording = folds.SelectMany(fold => fold.GroupBy(cue => cue.Recording));
        _exchangeable = [.. byFoldAndRecording.Select(set => set.ToArray())];
        Splits = [.. folds.Select(HoldOut)];
    }

    /// <summary>Whether each fold is one group of recordings.</summary>
    public bool IsByGroup { get; }
    public IReadOnlyList<Split> Splits { get; }

    /// <summary>
    /// Returns the labels in a random permutation. Task labels are shuffled among the cues of one fold and recording.
    /// Then each cue's task and rest labels are swapped with a probability of one half.
    /// </summary>
    public int[] Permuted(int seed)
    {
        var random = new Random(seed);
        var labels = _trials.ConvertAll(trial => trial.Label).ToArray();
        foreach (var cues in _exchangeable)
        {
            var withTask = Array.FindAll(cues, cue => cue.Task != NoWindow);
            var shuffled = Array.ConvertAll(withTask, cue => labels[cue.Task]);
            random.Shuffle(shuffled);
            foreach (var (cue, label) in withTask.Zip(shuffled))
            {
                labels[cue.Task] = label;
                if (cue.Rest != NoWindow && random.Next(2) == 0)
                {
                    labels[cue.Task] = _restClass;
                    labels[cue.Rest] = label;
                }
            }
        }

        return labels;
    }

    private static List<(CueTrials Cue, int Fold)> PlaceByGroup(List<CueTrials> cues, IReadOnlyList<string> groups)
    {
        // A group's fold is numbered after the first recording in that group.
        var names = groups.ToList();
        return cues.ConvertAll(cue => (cue, names.IndexOf(names[cue.Recording])));
    }

    private List<(CueTrials Cue, int Fold)> SpreadByClass(List<CueTrials> cues)
    {
        var random = new Random(0);
        var taskCount = cues.Where(cue => cue.Task != NoWindow).DistinctBy(ClassOf).Count();
        var placed = new List<(CueTrials Cue, int Fold)>();
        foreach (var ofClass in cues.GroupBy(ClassOf))
        {
            var classCues = ofClass.ToArray();

            // With several tasks, folds of consecutive trials would be biased by slow drifts. The accuracy would be too
            // high if each class were cut into folds separately, and too low otherwise.
            if (taskCount > 1)
            {
                random.Shuffle(classCues);
            }

            for (var rank = 0; rank < classCues.Length; rank++)
            {
                placed.Add((classCues[rank], rank * FoldsInOneGroup / classCues.Length));
            }
        }

        return placed;
    }

    private int ClassOf(CueTrials cue) => cue.Task == NoWindow ? _restClass : _trials[cue.Task].Label;

    private CueTrials TrialsOfCue(IEnumerable<int> indices)
    {
        var task = indices.FirstOrDefault(index => _trials[index].Label != _restClass, NoWindow);
        var rest = indices.FirstOrDefault(index => _trials[index].Label == _restClass, NoWindow);
        return new CueTrials(task, rest, _trials[indices.First()].Recording);
    }

    private Split HoldOut(IEnumerable<CueTrials> cues)
    {
        int[] heldOut = [.. cues.SelectMany(cue => new[] { cue.Task, cue.Rest }).Where(index => index != NoWindow)];
        bool OverlapsHeldOut(int index) => Array.Exists(heldOut, other => _trials[index].Overlaps(_trials[other]));

        var training = Enumerable.Range(0, _trials.Count).Except(heldOut).Where(index => !OverlapsHeldOut(index));
        return new Split([.. training], heldOut);
    }

    /// <summary>The indices of the trials that one fold learns from, and of those that it is tested on.</summary>
    public sealed record Split(int[] Training, int[] HeldOut);

    /// <summary>The indices of one cue's task window and rest window among the trials. Either may be missing.</summary>
    private readonly record struct CueTrials(int Task, int Rest, int Recording);
}
