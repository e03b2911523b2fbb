using System.CommandLine;
using NirsLab.Acquisition;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Cli;

internal static class ProtocolVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("NAME|FILE")
        {
            Description = $"An exported protocol, or one of {BuiltInNames()}.",
        };
        var seed = new Option<int?>("--seed")
        {
            Description = "Seed of the trial order, rests and generated tasks. Default: a new one.",
            HelpName = "N",
        };
        var participant = ParticipantOption();
        var json = SharedOptions.Json();
        var command = new Command("protocol", "List the trials that a protocol gives with a seed.")
        {
            source,
            seed,
            participant,
            json,
        };
        command.SetAction(parsed =>
        {
            var protocol = Load(parsed.GetRequiredValue(source));
            var chosenSeed = parsed.GetValue(seed) ?? RunPlan.NewSeed();
            var number = Participant(parsed.GetValue(participant), chosenSeed);
            var timeline = protocol.Expand(chosenSeed, number);
            var trials = timeline
                .Planned()
                .Where(planned => planned.Period.Kind == PeriodKind.Task)
                .Select(planned => Trial.Of(planned.OnsetSeconds, planned.Period))
                .ToList();
            var pages = timeline.Periods.Count(period => period.IsSelfPaced);
            foreach (var advice in ProtocolAdvice.For(protocol))
            {
                terminal.Notice($"Advice: {advice}");
            }

            if (parsed.GetValue(json))
            {
                terminal.Json(
                    new
                    {
                        protocol.Name,
                        Seed = chosenSeed,
                        Participant = number,
                        Seconds = Tidy(timeline.DurationSeconds),
                        SelfPacedPages = pages,
                        Trials = trials,
                    }
                );
                return;
            }

            terminal.Notice(
                $"{protocol.Name}, seed {chosenSeed}, participant {number}: {timeline.DurationSeconds:0.###} s{(pages > 0 ? ", not counting self-paced pages" : "")}."
            );
            terminal.Table(
                ["TRIAL", "BLOCK", "ONSET", "DURATION", "CONDITION"],
                trials.Select(
                    (trial, index) =>
                        new[]
                        {
                            $"{index + 1}",
                            $"{trial.Block}",
                            $"{trial.Onset:0.000}",
                            $"{trial.Duration:0.000}",
                            trial.Condition,
                        }
                )
            );
        });
        return command;
    }

    public static Option<int?> ParticipantOption() =>
        new("--participant")
        {
            Description = "The subject's number in a counterbalanced order, from 1. Default: the seed.",
            HelpName = "N",
        };

    /// <summary>With no subject to go by, the seed stands in, so that different seeds give different counterbalanced orders.</summary>
    public static int Participant(int? given, int seed) =>
        given switch
        {
            null => seed > 0 ? seed : Math.Max(1, seed & int.MaxValue),
            > 0 and var number => number,
            _ => throw new InputException($"--participant counts from 1, so it cannot be {given}."),
        };

    /// <summary>A built-in name means the same wherever the user stands; <c>./demo</c> is the file.</summary>
    public static Protocol Load(string nameOrPath) =>
        BuiltInProtocols.All.FirstOrDefault(protocol => protocol.Name == nameOrPath)
        ?? (
            File.Exists(nameOrPath)
                ? ProtocolFile.Read(nameOrPath).Design
                : throw new InputException(
                    $"There is no protocol or file '{nameOrPath}'. The built-in protocols are {BuiltInNames()}."
                )
        );

    private static string BuiltInNames() => string.Join(", ", BuiltInProtocols.All.Select(protocol => protocol.Name));

    // Sums of decimal fractions leave a trail of binary rounding.
    private static double Tidy(double seconds) => Math.Round(seconds, 6);

    private sealed record Trial(
        double Onset,
        double Duration,
        string Condition,
        int Block,
        string? Text,
        IReadOnlyList<Item> Stimuli
    )
    {
        public static Trial Of(double onset, Period task) =>
            new(
                Tidy(onset),
                Tidy(task.DurationSeconds),
                task.Condition!,
                task.Block,
                task.Cue.Text,
                [
                    .. task.Stimuli.Select(stimulus => new Item(
                        Tidy(onset + stimulus.OffsetSeconds),
                        stimulus.ShowSeconds,
                        stimulus.Cue?.Text,
                        stimulus.Cue?.Tiles,
                        stimulus.Expected,
                        stimulus.TargetAnswer == stimulus.Expected
                    )),
                ]
            );
    }

    private sealed record Item(
        double Onset,
        double Duration,
        string? Text,
        IReadOnlyList<TileColour>? Tiles,
        int Answer,
        bool Target
    );
}
