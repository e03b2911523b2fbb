namespace NirsLab.Protocols.Design;

/// <summary>What makes a protocol valid as a whole. Steps and cues check their own fields.</summary>
internal static class ProtocolRules
{
    public const int LongestName = Protocol.LongestName;
    public const int LongestText = 2000;
    public const double LongestSeconds = 12 * 3600;

    // The whole timeline goes to the subject screen at once.
    private const int MostItems = 20_000;
    private const int MostParts = 100;

    public static List<Problem> Apply(Protocol protocol)
    {
        var problems = new List<Problem>();
        var fields = new Fields(problems, "");
        fields.Text("Name", protocol.Name, LongestName, required: true);
        fields.Text("Description", protocol.Description, LongestText, required: false);
        fields.Require("Fixation", Enum.IsDefined(protocol.Fixation), "it is not one of the known symbols.");
        protocol.Feedback?.Validate(fields);
        fields.Range("Number of conditions", protocol.Conditions.Count, 0, 50);
        fields.Require("Blocks", protocol.Blocks.Count > 0, "add at least one.");
        fields.Require(
            "Blocks",
            protocol.Blocks.Count <= MostParts,
            $"there are {protocol.Blocks.Count}; the most is {MostParts}. Let a block repeat instead."
        );
        foreach (var (index, condition) in protocol.Conditions.Take(50).Index())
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
                items <= MostItems,
                $"they hold up to {items} trials, stimuli and pages; the most is {MostItems}."
            );
            fields.Require(
                "Blocks",
                protocol.Blocks.SelectMany(block => block.Steps).Any(step => step is not BreakStep),
                "there is nothing but breaks."
            );
        }

        return problems;
    }

    private static void CheckCondition(Fields fields, Condition? condition, Protocol protocol)
    {
        fields.Require("Cue", condition?.Cue is not null && condition.Task is not null, "it is missing.");
        if (condition?.Cue is null || condition.Task is null)
        {
            return;
        }

        fields.Text("Name", condition.Name, LongestName, required: true);
        fields.Require("Name", condition.Name == condition.Name?.Trim(), "it begins or ends with a space.");
        fields.Require(
            "Name",
            protocol.Conditions.Count(other =>
                string.Equals(other?.Name, condition.Name, StringComparison.OrdinalIgnoreCase)
            ) == 1,
            $"two conditions are named '{condition.Name}'."
        );
        fields.Text("Instruction", condition.Instruction, LongestText, required: false);
        fields.Require(
            "Simulated activity",
            Enum.IsDefined(condition.Task.Activity),
            "it is not one of the known activities."
        );
        fields.Range("Effort", condition.Task.Effort, 0, 1);
        condition.Cue.Validate(fields);
    }

    private static void CheckBlock(Fields fields, Block? block, Protocol protocol)
    {
        fields.Require("Steps", block?.Steps.Count > 0, "add at least one.");
        fields.Require(
            "Steps",
            !(block?.Steps.Count > MostParts),
            $"there are {block?.Steps.Count}; the most is {MostParts}."
        );
        fields.Text("Name", block?.Name, LongestName, required: false);
        fields.Range("Repeats", block?.Repeats ?? 1, 1, 1000);
        foreach (var (index, step) in (block?.Steps ?? []).Index())
        {
            fields.Require($"step {index + 1}", step is not null, "it is missing.");
            step?.Validate(fields.Within($"step {index + 1}"), protocol);
        }
    }

    private static long ItemsIn(Step step, Protocol protocol) =>
        step is TrialsStep trials
            ? trials.TrialCount
                * protocol
                    .Conditions.Where(condition =>
                        trials.Conditions.Contains(condition.Name) || condition.Name == trials.Between
                    )
                    .Max(condition => condition.Cue.ItemCount)
            : 1;
}
