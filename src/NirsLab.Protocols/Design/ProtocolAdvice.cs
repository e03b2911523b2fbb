using MathNet.Numerics.Distributions;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Finds what is allowed in a protocol, but likely to spoil the result.</summary>
public static class ProtocolAdvice
{
    public const string FeedbackNeverShown =
        "The subject would never see it, since no task leaves room for it (an n-back needs the whole screen) "
        + "and it is off at rest. Show it at rest, add another kind of task, or remove the feedback.";

    // The two-gamma response to a task is back under a tenth of its peak about this long after the task ends.
    private const double SettlingSeconds = 10;
    private const double MayerFromSeconds = 8;
    private const double MayerToSeconds = 12.5;
    private const double MinJitterSeconds = 2;
    private const double OpeningRestSeconds = 20;

    /// <summary>
    /// From this many trials on, 70% correct in a two-way choice is always significant at 5%, by a one-sided binomial
    /// test.
    /// </summary>
    internal static int MinTrials { get; } = 1 + Enumerable.Range(1, 200).Last(CouldBeChance);

    /// <summary>Returns the advice for a valid protocol.</summary>
    public static IReadOnlyList<Problem> For(Protocol protocol)
    {
        var timeline = protocol.Expand(seed: 1);
        var trials = timeline.Trials().ToList();
        return
        [
            .. ForSteps(protocol),
            .. ForTrialCounts(trials),
            .. ForOpening(trials),
            .. ForUnused(protocol, trials),
            .. ForUnseenInstructions(protocol),
            .. ForUnseenFeedback(protocol, timeline),
        ];
    }

    private static bool CouldBeChance(int trials)
    {
        // This is 70% of the trials, rounded up.
        var correct = ((7 * trials) + 9) / 10;
        var pValue = 1 - Binomial.CDF(0.5, trials, correct - 1);
        return pValue >= 0.05;
    }

    private static IEnumerable<Problem> ForSteps(Protocol protocol)
    {
        foreach (var (blockIndex, block) in protocol.Blocks.Index())
        {
            foreach (var (stepIndex, step) in block.Steps.Index())
            {
                if (step is not TrialsStep trials)
                {
                    continue;
                }

                foreach (var message in ForStep(trials, block, protocol))
                {
                    yield return new Problem($"Block {blockIndex + 1}, step {stepIndex + 1}", message);
                }
            }
        }
    }

    private static IEnumerable<string> ForStep(TrialsStep step, Block block, Protocol protocol)
    {
        var repeatsBackToBack = block.Repeats >= 2 && block.Steps.Count <= 1;
        if (step.TrialCount < 2 && !repeatsBackToBack)
        {
            yield break;
        }

        var gapSeconds = step.StopSeconds + step.RestMinSeconds + step.InstructionSeconds + step.BaselineSeconds;
        if (gapSeconds < SettlingSeconds)
        {
            yield return $"The rest is too short. Tasks can follow each other after {gapSeconds:0.#} s, "
                + $"but the response takes about {SettlingSeconds} s to settle, so trials will overlap.";
        }

        double TaskSecondsOf(Condition condition) =>
            condition.Cue.Draw(new SeededRandom(1), step.TaskSeconds, new Cue()).Seconds;

        var periods = protocol
            .Conditions.Where(step.Uses)
            .Select(condition => gapSeconds + TaskSecondsOf(condition))
            .ToList();
        var shortest = periods.Min();
        var longest = periods.Max() + step.RestMaxSeconds - step.RestMinSeconds;
        var period = (shortest + longest) / 2;
        if (longest - shortest < MinJitterSeconds && period is >= MayerFromSeconds and <= MayerToSeconds)
        {
            yield return $"A trial every {period:0.#} s keeps step with the 10 s Mayer wave in blood pressure, "
                + $"which would look like a response. Jitter the rest by {MinJitterSeconds} s or more.";
        }
    }

    private static IEnumerable<Problem> ForTrialCounts(List<Marker> trials)
    {
        var rarest = trials.CountBy(trial => trial.Label).OrderBy(count => count.Value).Take(2).ToList();
        if (rarest.Count == 0)
        {
            yield break;
        }

        // A single condition is compared with an equal number of rests.
        var first = rarest[0];
        var second = rarest[^1];
        var other = rarest.Count == 1 ? "rest" : $"'{second.Key}'";
        var contrast = $"'{first.Key}' from {other}";
        var count = first.Value + second.Value;
        if (count < MinTrials)
        {
            yield return new Problem(
                "Trials",
                $"Too few for decoding. Telling {contrast} in 70% of {count} cases could be chance; "
                    + $"that needs {MinTrials}, or {(MinTrials + 1) / 2} trials of each."
            );
        }
    }

    private static IEnumerable<Problem> ForUnseenFeedback(Protocol protocol, Timeline timeline)
    {
        if (protocol.Feedback is null)
        {
            yield break;
        }

        var without = timeline.Periods.Where(period => period.Cue.Feedback is null).ToList();
        if (without.Count == timeline.Periods.Count)
        {
            yield return new Problem("Feedback", FeedbackNeverShown);
        }
        else if (without.Find(period => period.Kind == PeriodKind.Task) is { } task)
        {
            yield return new Problem(
                "Feedback",
                $"It is not shown during '{task.Condition}', which needs the whole screen."
            );
        }
    }

    private static IEnumerable<Problem> ForOpening(List<Marker> trials)
    {
        if (trials is [var first, ..] && first.OnsetSeconds < OpeningRestSeconds)
        {
            yield return new Problem(
                "Opening rest",
                $"The first task starts after {first.OnsetSeconds:0.#} s. "
                    + $"The live filter and the detector need {OpeningRestSeconds} s of rest first."
            );
        }
    }

    private static IEnumerable<Problem> ForUnused(Protocol protocol, List<Marker> trials)
    {
        foreach (var (index, condition) in protocol.Conditions.Index())
        {
            if (!trials.Exists(trial => trial.Label == condition.Name))
            {
                yield return new Problem(
                    $"Condition {index + 1}",
                    $"'{condition.Name}' is in no trials step, so it never appears."
                );
            }
        }
    }

    private static IEnumerable<Problem> ForUnseenInstructions(Protocol protocol)
    {
        var steps = protocol.Blocks.SelectMany(block => block.Steps).OfType<TrialsStep>().ToList();
        foreach (var (index, condition) in protocol.Conditions.Index())
        {
            var isShown = steps.Exists(step => step.InstructionSeconds > 0 && step.Uses(condition));
            if (!isShown && !string.IsNullOrWhiteSpace(condition.Instruction))
            {
                yield return new Problem(
                    $"Condition {index + 1}, Instruction",
                    "It is never shown. Give it time under Instruction (s) in the trials step."
                );
            }
        }
    }
}
