using System.CommandLine;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Cli;

/// <summary>Lists the trials that a protocol expands to.</summary>
internal sealed class ProtocolVerb : Verb
{
    private const int DecimalsKept = 6;

    private readonly Argument<string> _protocol;
    private readonly ProtocolOptions _options;
    private readonly Option<bool> _json;

    public ProtocolVerb(Terminal terminal)
        : base("protocol", "List the trials that a protocol gives with a seed.", terminal)
    {
        _protocol = AddArgument<string>(
            "NAME|FILE",
            $"An exported protocol, or one of {ProtocolOptions.BuiltInNames}."
        );
        _options = new ProtocolOptions(Command, "the trial order, rests and generated tasks");
        _json = AddJsonOption();
    }

    protected override Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var protocol = ProtocolOptions.Load(parsed.GetRequiredValue(_protocol));
        var seed = _options.Seed(parsed);
        var participant = _options.Participant(parsed, seed);
        var timeline = protocol.Expand(seed, participant);
        var tasks = timeline.Planned().Where(planned => planned.Period.Kind == PeriodKind.Task);
        var trials = tasks.Select(planned => TrialOf(planned.OnsetSeconds, planned.Period)).ToList();
        var selfPacedPages = timeline.Periods.Count(period => period.IsSelfPaced);
        Terminal.Notices(ProtocolAdvice.For(protocol).Select(advice => $"{advice}"), prefix: "Advice: ");

        if (parsed.GetValue(_json))
        {
            Terminal.Json(
                new
                {
                    protocol.Name,
                    seed,
                    participant,
                    Seconds = Rounded(timeline.DurationSeconds),
                    selfPacedPages,
                    trials,
                }
            );
        }
        else
        {
            var uncounted = selfPacedPages > 0 ? ", not counting self-paced pages" : "";
            var length = $"{timeline.DurationSeconds:0.###} s{uncounted}";
            Terminal.Notice($"{protocol.Name}, seed {seed}, participant {participant}: {length}.");
            Terminal.Table(["TRIAL", "BLOCK", "ONSET", "DURATION", "CONDITION"], trials.Select(CellsOf));
        }

        return Task.CompletedTask;
    }

    // Rounding hides the error of summed durations, as in 0.30000000000000004.
    private static double Rounded(double seconds) => Math.Round(seconds, DecimalsKept);

    private static string[] CellsOf(TrialRow trial, int index) =>
        [$"{index + 1}", $"{trial.Block}", $"{trial.Onset:0.000}", $"{trial.Duration:0.000}", trial.Condition];

    private static TrialRow TrialOf(double onsetSeconds, Period task)
    {
        var stimuli = task.Stimuli.Select(stimulus => StimulusOf(onsetSeconds, stimulus)).ToList();
        return new TrialRow(
            Rounded(onsetSeconds),
            Rounded(task.DurationSeconds),
            task.Condition!,
            task.Block,
            task.Cue.Text,
            stimuli
        );
    }

    private static StimulusRow StimulusOf(double taskOnsetSeconds, Stimulus stimulus)
    {
        var onset = Rounded(taskOnsetSeconds + stimulus.OffsetSeconds);
        var isTarget = stimulus.TargetAnswer == stimulus.Expected;
        return new StimulusRow(
            onset,
            stimulus.ShowSeconds,
            stimulus.Cue?.Text,
            stimulus.Cue?.Tiles,
            stimulus.Expected,
            isTarget
        );
    }

    private sealed record TrialRow(
        double Onset,
        double Duration,
        string Condition,
        int Block,
        string? Text,
        IReadOnlyList<StimulusRow> Stimuli
    );

    private sealed record StimulusRow(
        double Onset,
        double Duration,
        string? Text,
        IReadOnlyList<TileColour>? Tiles,
        int Answer,
        bool Target
    );
}
