using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>A part of a draft that keeps its identity while it is edited and moved.</summary>
internal sealed class Slot<T>(T value)
{
    public string Key { get; init; } = Guid.NewGuid().ToString("N");

    public T Value { get; set; } = value;

    public Slot<T> Copy() => new(Value) { Key = Key };
}

internal sealed class BlockDraft(string name, int repeats, IEnumerable<Slot<Step>> steps)
{
    public string Name { get; set; } = name;

    public int Repeats { get; set; } = repeats;

    public List<Slot<Step>> Steps { get; } = [.. steps];
}

/// <summary>
/// A protocol while it is edited. Its steps hold their conditions' keys instead of names, since a name that is being
/// typed may for a
/// moment be empty, or the same as another.
/// </summary>
internal sealed class ProtocolDraft
{
    public string Name { get; set; } = "";

    public string Description { get; set; } = "";

    public CueSymbol Fixation { get; set; }

    public FeedbackDesign? Feedback { get; set; }

    public List<Slot<Condition>> Conditions { get; private init; } = [];

    public List<BlockDraft> Blocks { get; private init; } = [];

    private IEnumerable<Slot<Step>> TrialSlots =>
        Blocks.SelectMany(block => block.Steps).Where(slot => slot.Value is TrialsStep);

    public static ProtocolDraft Of(Protocol design)
    {
        var conditions = design.Conditions.Select(condition => new Slot<Condition>(condition)).ToList();
        return new ProtocolDraft
        {
            Name = design.Name,
            Description = design.Description,
            Fixation = design.Fixation,
            Feedback = design.Feedback,
            Conditions = conditions,
            Blocks =
            [
                .. design.Blocks.Select(block => new BlockDraft(
                    block.Name,
                    block.Repeats,
                    block.Steps.Select(step => new Slot<Step>(Relabel(step, KeyOf)))
                )),
            ],
        };

        string KeyOf(string name) => conditions.First(slot => slot.Value.Name == name).Key;
    }

    public Protocol ToProtocol()
    {
        var names = Conditions.ToDictionary(slot => slot.Key, slot => slot.Value.Name.Trim());
        var blocks = Blocks.Select(block => new Block(
            block.Name,
            block.Repeats,
            [.. block.Steps.Select(slot => Relabel(slot.Value, key => names[key]))]
        ));
        return new Protocol(
            Name.Trim(),
            Description,
            [.. Conditions.Select(slot => slot.Value with { Name = names[slot.Key] })],
            [.. blocks]
        )
        {
            Fixation = Fixation,
            Feedback = Feedback,
        };
    }

    public ProtocolDraft Copy() =>
        new()
        {
            Name = Name,
            Description = Description,
            Fixation = Fixation,
            Feedback = Feedback,
            Conditions = Conditions.ConvertAll(slot => slot.Copy()),
            Blocks = Blocks.ConvertAll(block => new BlockDraft(
                block.Name,
                block.Repeats,
                block.Steps.Select(slot => slot.Copy())
            )),
        };

    /// <summary>It joins the trials when there is no doubt which are meant.</summary>
    public void AddCondition()
    {
        var added = new Slot<Condition>(
            Starters.Condition(FreeName.From("task", Conditions.Select(slot => slot.Value.Name)))
        );
        Conditions.Add(added);
        if (TrialSlots.Count() == 1)
        {
            ChangeTrials(step => step with { Conditions = [.. step.Conditions, added.Key] });
        }
    }

    public void RemoveCondition(Slot<Condition> removed)
    {
        Conditions.Remove(removed);
        ChangeTrials(step =>
            step with
            {
                Conditions = [.. step.Conditions.Where(key => key != removed.Key)],
                Between = step.Between == removed.Key ? null : step.Between,
            }
        );
    }

    /// <summary>Another kind of cue brings the settings that go with it.</summary>
    public void Change(Slot<Condition> slot, Condition changed)
    {
        var isOtherKind = changed.Cue.GetType() != slot.Value.Cue.GetType();
        slot.Value =
            isOtherKind && changed.Cue is not DisplayCue
                ? changed with
                {
                    Task = changed.Task with { Activity = Activity.Mental, Imagined = false },
                }
                : changed;
        if (isOtherKind)
        {
            ChangeTrials(step => KeysIn(step).Contains(slot.Key) ? WithInstructionFor([slot.Key], step) : step);
        }
    }

    public void Change(Slot<Step> slot, Step changed) =>
        slot.Value =
            changed is TrialsStep trials && slot.Value is TrialsStep before
                ? WithInstructionFor(KeysIn(trials).Except(KeysIn(before)), trials)
                : changed;

    public void AddStep(BlockDraft block, Step starter)
    {
        var keys = Conditions.ConvertAll(slot => slot.Key);
        block.Steps.Add(
            new Slot<Step>(
                starter is TrialsStep trials ? WithInstructionFor(keys, trials with { Conditions = keys }) : starter
            )
        );
    }

    public void AddBlock()
    {
        Blocks.Add(new BlockDraft("", 1, []));
        AddStep(Blocks[^1], Starters.Steps.First(step => Conditions.Count > 0 ? step is TrialsStep : step is RestStep));
    }

    private static Step Relabel(Step step, Func<string, string> label) =>
        step is TrialsStep trials
            ? trials with
            {
                Conditions = [.. trials.Conditions.Select(label)],
                Between = trials.Between is { } between ? label(between) : null,
            }
            : step;

    private static IEnumerable<string> KeysIn(TrialsStep step) =>
        step.Between is null ? step.Conditions : [.. step.Conditions, step.Between];

    private TrialsStep WithInstructionFor(IEnumerable<string> keys, TrialsStep step) =>
        step.InstructionSeconds != 0
            ? step
            : step with
            {
                InstructionSeconds = Conditions
                    .Where(slot => keys.Contains(slot.Key))
                    .Select(slot => Starters.InstructionSeconds(slot.Value.Cue))
                    .DefaultIfEmpty()
                    .Max(),
            };

    private void ChangeTrials(Func<TrialsStep, TrialsStep> change)
    {
        foreach (var slot in TrialSlots)
        {
            slot.Value = change((TrialsStep)slot.Value);
        }
    }
}
