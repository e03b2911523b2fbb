using MathNet.Numerics.Distributions;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>What is allowed, but likely to spoil the result.</summary>
internal static class ProtocolAdvice
{
    // The two-gamma response to a task is back under a tenth of its peak about this long after the task ends.
    private const double SettlingSeconds = 10;
    private const double MayerFromSeconds = 8;
    private const double MayerToSeconds = 12.5;
    private const double LeastJitterSeconds = 2;
    private const double OpeningRestSeconds = 20;

    /// <summary>From this many trials on, 70% correct in a two-way choice is always significant at 5%, by a one-sided binomial test.</summary>
    internal static int FewestTrials { get; } =
        1
        + Enumerable.Range(1, 200).Last(trials => 1 - Binomial.CDF(0.5, trials, (((7 * trials) + 9) / 10) - 1) >= 0.05);

    /// <summary>For a valid protocol.</summary>
    public static IReadOnlyList<Problem> For(Protocol protocol)
    {
        var trials = protocol.Expand(seed: 1).Trials().ToList();
        var steps = protocol.Blocks.SelectMany(
            (block, blockIndex) =>
                block
                    .Steps.Index()
                    .Where(step => step.Item is TrialsStep)
                    .SelectMany(step =>
                        ForStep((TrialsStep)step.Item, block, protocol)
                            .Select(message => new Problem($"Block {blockIndex + 1}, step {step.Index + 1}", message))
                    )
        );
        return
        [
            .. steps,
            .. ForTrialCounts(trials),
            .. ForOpening(trials),
            .. ForUnused(protocol, trials),
            .. ForUnseenInstructions(protocol),
        ];
    }

    private static IEnumerable<string> ForStep(TrialsStep step, Block block, Protocol protocol)
    {
        if (step.TrialCount < 2 && (block.Repeats < 2 || block.Steps.Count > 1))
        {
            yield break;
        }

        var gapSeconds = step.StopSeconds + step.RestMinSeconds + step.InstructionSeconds + step.BaselineSeconds;
        if (gapSeconds < SettlingSeconds)
        {
            yield return $"The rest is too short. Tasks can follow each other after {gapSeconds:0.#} s, but the response takes about {SettlingSeconds} s to settle, so trials will overlap.";
        }

        var periods = protocol
            .Conditions.Where(condition => step.Conditions.Contains(condition.Name) || condition.Name == step.Between)
            .Select(condition =>
                gapSeconds + condition.Cue.Draw(new SeededRandom(1), step.TaskSeconds, new Cue()).Seconds
            )
            .ToList();
        var shortest = periods.Min();
        var longest = periods.Max() + step.RestMaxSeconds - step.RestMinSeconds;
        if (
            longest - shortest < LeastJitterSeconds
            && (shortest + longest) / 2 is >= MayerFromSeconds and <= MayerToSeconds and var period
        )
        {
            yield return $"A trial every {period:0.#} s keeps step with the 10 s Mayer wave in blood pressure, which would look like a response. Jitter the rest by {LeastJitterSeconds} s or more.";
        }
    }

    private static IEnumerable<Problem> ForTrialCounts(List<Marker> trials)
    {
        var rarest = trials.CountBy(trial => trial.Label).OrderBy(count => count.Value).Take(2).ToList();
        var (contrast, count) = rarest switch
        {
            [var only] => ($"'{only.Key}' from rest", 2 * only.Value),
            [var first, var second] => ($"'{first.Key}' from '{second.Key}'", first.Value + second.Value),
            _ => ("", FewestTrials),
        };
        if (count < FewestTrials)
        {
            yield return new Problem(
                "Trials",
                $"Too few for decoding. Telling {contrast} in 70% of {count} cases could be chance; that needs {FewestTrials}, or {(FewestTrials + 1) / 2} trials of each."
            );
        }
    }

    private static IEnumerable<Problem> ForOpening(List<Marker> trials) =>
        trials
            .Take(1)
            .Where(first => first.OnsetSeconds < OpeningRestSeconds)
            .Select(first => new Problem(
                "Opening rest",
                $"The first task starts after {first.OnsetSeconds:0.#} s. The live filter and the detector need {OpeningRestSeconds} s of rest first."
            ));

    private static IEnumerable<Problem> ForUnused(Protocol protocol, List<Marker> trials) =>
        protocol
            .Conditions.Index()
            .Where(condition => !trials.Exists(trial => trial.Label == condition.Item.Name))
            .Select(condition => new Problem(
                $"Condition {condition.Index + 1}",
                $"'{condition.Item.Name}' is in no trials step, so it never appears."
            ));

    private static IEnumerable<Problem> ForUnseenInstructions(Protocol protocol) =>
        protocol
            .Conditions.Index()
            .Where(condition =>
                !string.IsNullOrWhiteSpace(condition.Item.Instruction)
                && !protocol
                    .Blocks.SelectMany(block => block.Steps)
                    .OfType<TrialsStep>()
                    .Any(step =>
                        step.InstructionSeconds > 0
                        && (step.Conditions.Contains(condition.Item.Name) || step.Between == condition.Item.Name)
                    )
            )
            .Select(condition => new Problem(
                $"Condition {condition.Index + 1}, Instruction",
                "It is never shown. Give it time under Instruction (s) in the trials step."
            ));
}
