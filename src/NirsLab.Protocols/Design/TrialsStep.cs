using System.Text.Json.Serialization;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>
/// Runs each of its conditions a number of times. A trial is instruction, baseline, task, stop and rest; a part of 0 s
/// is left out.
/// </summary>
/// <param name="TaskSeconds">How long each task lasts. An n-back task ignores this and sets its own length.</param>
public sealed record TrialsStep(
    IReadOnlyList<string> Conditions,
    int Repeats,
    double TaskSeconds,
    double RestMinSeconds,
    double RestMaxSeconds
) : Step
{
    private static readonly Tone Beep = new(Hertz: 1000, Seconds: 0.25);

    public TrialOrder Order { get; init; } = TrialOrder.Shuffled;

    [JsonPropertyName("mostInARow")]
    public int MaxInARow { get; init; } = 2;

    /// <summary>
    /// This further condition runs before, between and after the others, such as an easy task as a baseline.
    /// </summary>
    public string? Between { get; init; }

    public double InstructionSeconds { get; init; }

    public double BaselineSeconds { get; init; }

    public double StopSeconds { get; init; }

    public string StopText { get; init; } = "Stop";

    /// <summary>The fixation symbol is shown at rest when this is null.</summary>
    public string? RestText { get; init; }

    /// <summary>When this is true, a beep marks the task's start and end.</summary>
    public bool Beeps { get; init; }

    internal long TrialCount
    {
        get
        {
            var listedTrials = (long)Conditions.Count * Repeats;
            return Between is null ? listedTrials : (2 * listedTrials) + 1;
        }
    }

    /// <summary>Returns whether a condition runs in this step, in its list or between the trials.</summary>
    internal bool Uses(Condition condition) => Conditions.Contains(condition.Name) || condition.Name == Between;

    internal override void Validate(FieldValidator fields, Protocol protocol)
    {
        fields.Require("Conditions", Conditions.Count > 0, "choose at least one.");
        fields.Require(
            "Conditions",
            Conditions.Distinct().Count() == Conditions.Count,
            "two have the same name, or one is listed twice."
        );
        foreach (var name in Conditions)
        {
            RequireCondition(fields, "Conditions", name, protocol);
        }

        if (Between is not null)
        {
            RequireCondition(fields, "Between trials", Between, protocol);
        }

        fields.Require(
            "Between trials",
            Between is null || !Conditions.Contains(Between),
            "it must not be one of the step's own conditions."
        );
        fields.Range("Trials of each", Repeats, min: 1, max: 1000);
        fields.Seconds("Task (s)", TaskSeconds);
        fields.Seconds("Instruction (s)", InstructionSeconds, mayBeZero: true);
        fields.Seconds("Baseline (s)", BaselineSeconds, mayBeZero: true);
        fields.Seconds("Stop (s)", StopSeconds, mayBeZero: true);
        fields.Seconds("Rest from (s)", RestMinSeconds, mayBeZero: true);
        fields.Seconds("Rest to (s)", RestMaxSeconds, mayBeZero: true);
        fields.Require(
            "Rest to (s)",
            !(RestMaxSeconds < RestMinSeconds),
            $"it must not be below the shortest rest, {RestMinSeconds} s."
        );
        fields.Text("Stop text", StopText, ProtocolRules.MaxTextLength, required: StopSeconds > 0);
        fields.Text("Rest text", RestText, ProtocolRules.MaxTextLength, required: false);
        fields.Require("Order", Enum.IsDefined(Order), "it is not one of the known orders.");
        if (Order == TrialOrder.ShuffledWithLimit)
        {
            fields.Range("Most in a row", MaxInARow, min: 1, max: 100);
            fields.Require("Order", Conditions.Count != 1, "a limit on repeats needs at least two conditions.");
        }

        var needsInstruction = protocol.Conditions.FirstOrDefault(condition =>
            condition?.Cue?.NeedsInstruction == true && Uses(condition)
        );
        fields.Require(
            "Instruction (s)",
            needsInstruction is null || InstructionSeconds > 0,
            $"'{needsInstruction?.Name}' names its target in the instruction, so give that some time."
        );
    }

    internal override void AddTo(TimelineBuilder timeline)
    {
        var order = timeline.OrderOf(this).Draw();
        AddBetweenTrial(timeline);
        foreach (var index in order)
        {
            AddTrial(timeline, timeline.ConditionNamed(Conditions[index]));
            AddBetweenTrial(timeline);
        }
    }

    private static void RequireCondition(FieldValidator fields, string field, string name, Protocol protocol)
    {
        var exists = protocol.Conditions.Any(condition => condition?.Name == name);
        fields.Require(field, exists, $"there is no condition named '{name}'.");
    }

    private void AddBetweenTrial(TimelineBuilder timeline)
    {
        if (Between is not null)
        {
            AddTrial(timeline, timeline.ConditionNamed(Between));
        }
    }

    private void AddTrial(TimelineBuilder timeline, Condition condition)
    {
        var trial = timeline.BeginTrial();
        var drawn = condition.Cue.Draw(timeline.Random, TaskSeconds, timeline.Fixation);
        var roundedRestSeconds = Math.Round(timeline.Random.Between(RestMinSeconds, RestMaxSeconds), digits: 3);
        var restSeconds = Math.Clamp(roundedRestSeconds, RestMinSeconds, RestMaxSeconds);
        var instruction = drawn.Instruction ?? new Cue(condition.Name);
        if (!string.IsNullOrWhiteSpace(condition.Instruction))
        {
            instruction = instruction with { Text = condition.Instruction };
        }

        AddPart(PeriodKind.Instruction, InstructionSeconds, instruction);
        AddPart(PeriodKind.Baseline, BaselineSeconds, timeline.Fixation);
        timeline.Add(
            new Period(PeriodKind.Task, drawn.Seconds, drawn.Cue)
            {
                Trial = trial,
                Condition = condition.Name,
                Task = condition.Task,
                Stimuli = drawn.Stimuli,
                EdgeTone = Beeps ? Beep : null,
            }
        );
        AddPart(PeriodKind.Stop, StopSeconds, new Cue(StopText));
        AddPart(
            PeriodKind.Rest,
            restSeconds,
            string.IsNullOrWhiteSpace(RestText) ? timeline.Fixation : new Cue(RestText)
        );

        void AddPart(PeriodKind kind, double seconds, Cue cue)
        {
            if (seconds > 0)
            {
                timeline.Add(new Period(kind, seconds, cue) { Trial = trial });
            }
        }
    }
}
