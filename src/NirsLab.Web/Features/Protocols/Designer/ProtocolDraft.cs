using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// Holds a protocol while it is edited. Its steps refer to conditions by key and not by name, since a name that is
/// being typed may for a moment be empty, or the same as another.
/// </summary>
internal sealed class ProtocolDraft
{
    public string Name { get; set; } = "";

    public string Description { get; set; } = "";

    public CueSymbol Fixation { get; set; }

    public FeedbackDesign? Feedback { get; set; }

    public List<DraftPart<Condition>> Conditions { get; private init; } = [];

    public List<BlockDraft> Blocks { get; private init; } = [];

    private IEnumerable<DraftPart<Step>> TrialsParts =>
        Blocks.SelectMany(block => block.Steps).Where(step => step.Value is TrialsStep);

    public static ProtocolDraft Of(Protocol design)
    {
        var conditions = design.Conditions.Select(condition => new DraftPart<Condition>(condition)).ToList();
        string KeyOf(string name) => conditions.First(condition => condition.Value.Name == name).Key;

        var blocks = new List<BlockDraft>();
        foreach (var block in design.Blocks)
        {
            var steps = block.Steps.Select(step => new DraftPart<Step>(RelabelConditions(step, KeyOf)));
            blocks.Add(new BlockDraft(block.Name, block.Repeats, steps));
        }

        return new ProtocolDraft
        {
            Name = design.Name,
            Description = design.Description,
            Fixation = design.Fixation,
            Feedback = design.Feedback,
            Conditions = conditions,
            Blocks = blocks,
        };
    }

    public Protocol ToProtocol()
    {
        var namesByKey = Conditions.ToDictionary(condition => condition.Key, condition => condition.Value.Name.Trim());
        var conditions = Conditions.ConvertAll(condition => condition.Value with { Name = namesByKey[condition.Key] });

        var blocks = new List<Block>();
        foreach (var block in Blocks)
        {
            var steps = block.Steps.ConvertAll(step => RelabelConditions(step.Value, key => namesByKey[key]));
            blocks.Add(new Block(block.Name, block.Repeats, steps));
        }

        return new Protocol(Name.Trim(), Description, conditions, blocks) { Fixation = Fixation, Feedback = Feedback };
    }

    public ProtocolDraft Copy() =>
        new()
        {
            Name = Name,
            Description = Description,
            Fixation = Fixation,
            Feedback = Feedback,
            Conditions = Conditions.ConvertAll(condition => condition.Copy()),
            Blocks = Blocks.ConvertAll(block => block.Copy()),
        };

    /// <summary>Adds a condition. If the protocol has only one trials step, the condition joins that step.</summary>
    public void AddCondition()
    {
        var name = FreeName.From("task", Conditions.Select(condition => condition.Value.Name));
        var added = new DraftPart<Condition>(Starters.Condition(name));
        Conditions.Add(added);
        if (TrialsParts.Count() == 1)
        {
            ChangeAllTrials(trials => trials with { Conditions = [.. trials.Conditions, added.Key] });
        }
    }

    /// <summary>Removes a condition, also from every trials step.</summary>
    public void RemoveCondition(DraftPart<Condition> removed)
    {
        Conditions.Remove(removed);
        ChangeAllTrials(trials =>
            trials with
            {
                Conditions = [.. trials.Conditions.Where(key => key != removed.Key)],
                Between = trials.Between == removed.Key ? null : trials.Between,
            }
        );
    }

    /// <summary>
    /// Changes a condition. If its kind of cue has changed, the simulated task and the instruction time are adapted to
    /// it.
    /// </summary>
    public void Change(DraftPart<Condition> condition, Condition changed)
    {
        var isAnotherKind = changed.Cue.Kind != condition.Value.Cue.Kind;
        condition.Value = changed;
        if (!isAnotherKind)
        {
            return;
        }

        // Every cue but a plain display poses problems to solve, which is a mental task.
        if (changed.Cue is not DisplayCue)
        {
            var mentalTask = changed.Task with { Activity = Activity.Mental, Imagined = false };
            condition.Value = changed with { Task = mentalTask };
        }

        ChangeAllTrials(trials =>
        {
            var changedKeys = KeysIn(trials).Where(key => key == condition.Key);
            return WithInstructionFor(changedKeys, trials);
        });
    }

    /// <summary>
    /// Changes a step. A trials step gets time for the instruction of a condition that has just joined it.
    /// </summary>
    public void Change(DraftPart<Step> step, Step changed)
    {
        if (changed is TrialsStep trials && step.Value is TrialsStep before)
        {
            var addedKeys = KeysIn(trials).Except(KeysIn(before));
            step.Value = WithInstructionFor(addedKeys, trials);
        }
        else
        {
            step.Value = changed;
        }
    }

    /// <summary>Adds a step to a block. A trials step starts with every condition.</summary>
    public void AddStep(BlockDraft block, Step starter)
    {
        var step = starter;
        if (starter is TrialsStep trials)
        {
            var keys = Conditions.ConvertAll(condition => condition.Key);
            step = WithInstructionFor(keys, trials with { Conditions = keys });
        }

        block.Steps.Add(new DraftPart<Step>(step));
    }

    /// <summary>Adds a block of trials, or of rest if there is no condition yet.</summary>
    public void AddBlock()
    {
        var block = new BlockDraft(name: "", repeats: 1, steps: []);
        Blocks.Add(block);
        AddStep(block, Conditions.Count > 0 ? Starters.Trials : Starters.Rest);
    }

    /// <summary>Turns the names of a step's conditions into keys, or back.</summary>
    private static Step RelabelConditions(Step step, Func<string, string> relabel)
    {
        if (step is not TrialsStep trials)
        {
            return step;
        }

        var between = trials.Between is null ? null : relabel(trials.Between);
        return trials with { Conditions = [.. trials.Conditions.Select(relabel)], Between = between };
    }

    private static IEnumerable<string> KeysIn(TrialsStep trials) =>
        trials.Between is null ? trials.Conditions : [.. trials.Conditions, trials.Between];

    /// <summary>
    /// Returns a step with the instruction time that the given conditions' cues need, unless it has an instruction time
    /// already.
    /// </summary>
    private TrialsStep WithInstructionFor(IEnumerable<string> keys, TrialsStep trials)
    {
        if (trials.InstructionSeconds != 0)
        {
            return trials;
        }

        var conditions = Conditions.Where(condition => keys.Contains(condition.Key));
        var neededSeconds = conditions.Select(condition => condition.Value.Cue.Kind.InstructionSeconds);
        return trials with { InstructionSeconds = neededSeconds.DefaultIfEmpty().Max() };
    }

    private void ChangeAllTrials(Func<TrialsStep, TrialsStep> change)
    {
        foreach (var step in TrialsParts)
        {
            step.Value = change((TrialsStep)step.Value);
        }
    }
}
