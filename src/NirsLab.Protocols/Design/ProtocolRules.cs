namespace NirsLab.Protocols.Design;

/// <summary>Checks what makes a protocol valid as a whole. Steps and cues check their own fields.</summary>
internal static class ProtocolRules
{
    public const int MaxNameLength = Protocol.MaxNameLength;
    public const int MaxTextLength = 2000;
    public const double MaxSeconds = 12 * 3600;

    // The size is limited because the whole timeline is sent to the subject screen at once.
    private const int MaxItems = 20_000;
    private const int MaxParts = 100;
    private const int MaxConditions = 50;

    public static List<Problem> Apply(Protocol protocol)
    {
        var problems = new List<Problem>();
        var fields = new FieldValidator(problems, "");
        fields.Text("Name", protocol.Name, MaxNameLength, required: true);
        fields.Text("Description", protocol.Description, MaxTextLength, required: false);
        fields.Require("Fixation", Enum.IsDefined(protocol.Fixation), "it is not one of the known symbols.");
        protocol.Feedback?.Validate(fields);
        fields.Range("Number of conditions", protocol.Conditions.Count, 0, MaxConditions);
        fields.Require("Blocks", protocol.Blocks.Count > 0, "add at least one.");
        fields.Require(
            "Blocks",
            protocol.Blocks.Count <= MaxParts,
            $"there are {protocol.Blocks.Count}; the most is {MaxParts}. Let a block repeat instead."
        );
        foreach (var (index, condition) in protocol.Conditions.Take(MaxConditions).Index())
        {
            CheckCondition(fields.Within($"Condition {index + 1}"), condition, protocol);
        }

        foreach (var (index, block) in protocol.Blocks.Index())
        {
            CheckBlock(fields.Within($"Block {index + 1}"), block, protocol);
        }

        if (problems.Count == 0)
        {
            var items = protocol.Blocks.Sum(block => block.Repeats * block.Steps.Sum(step => ItemsIn(step, protocol)));
            fields.Require(
                "Blocks",
                items <= MaxItems,
                $"they hold up to {items} trials, stimuli and pages; the most is {MaxItems}."
            );
            fields.Require(
                "Blocks",
                protocol.Blocks.SelectMany(block => block.Steps).Any(step => step is not BreakStep),
                "there is nothing but breaks."
            );
        }

        return problems;
    }

    private static void CheckCondition(FieldValidator fields, Condition? condition, Protocol protocol)
    {
        fields.Require("Cue", condition?.Cue is not null && condition.Task is not null, "it is missing.");
        if (condition?.Cue is null || condition.Task is null)
        {
            return;
        }

        fields.Text("Name", condition.Name, MaxNameLength, required: true);
        fields.Require("Name", condition.Name == condition.Name?.Trim(), "it begins or ends with a space.");
        var sameNameCount = protocol.Conditions.Count(other =>
            string.Equals(other?.Name, condition.Name, StringComparison.OrdinalIgnoreCase)
        );
        fields.Require("Name", sameNameCount == 1, $"two conditions are named '{condition.Name}'.");
        fields.Text("Instruction", condition.Instruction, MaxTextLength, required: false);
        fields.Require(
            "Simulated activity",
            Enum.IsDefined(condition.Task.Activity),
            "it is not one of the known activities."
        );
        fields.Range("Effort", condition.Task.Effort, 0, 1);
        condition.Cue.Validate(fields);
    }

    private static void CheckBlock(FieldValidator fields, Block? block, Protocol protocol)
    {
        // A protocol that was read from JSON may hold nulls.
        var steps = block?.Steps ?? [];
        fields.Require("Steps", steps.Count > 0, "add at least one.");
        fields.Require("Steps", steps.Count <= MaxParts, $"there are {steps.Count}; the most is {MaxParts}.");
        fields.Text("Name", block?.Name, MaxNameLength, required: false);
        fields.Range("Repeats", block?.Repeats ?? 1, min: 1, max: 1000);
        foreach (var (index, step) in steps.Index())
        {
            fields.Require($"step {index + 1}", step is not null, "it is missing.");
            step?.Validate(fields.Within($"step {index + 1}"), protocol);
        }
    }

    /// <summary>Returns the most trials, stimuli and pages that one pass through a step can hold.</summary>
    private static long ItemsIn(Step step, Protocol protocol)
    {
        if (step is not TrialsStep trials)
        {
            return 1;
        }

        var maxItemsPerTrial = protocol.Conditions.Where(trials.Uses).Max(condition => condition.Cue.ItemCount);
        return trials.TrialCount * maxItemsPerTrial;
    }
}
