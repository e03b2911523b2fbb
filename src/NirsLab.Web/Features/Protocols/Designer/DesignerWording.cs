using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

internal static class DesignerWording
{
    public static IReadOnlyList<(CueSymbol, string)> Symbols { get; } = Words<CueSymbol>();

    public static IReadOnlyList<(CueSymbol?, string)> SymbolsOrNone { get; } =
    [(null, "None"), .. Symbols.Select(symbol => ((CueSymbol?)symbol.Item1, symbol.Item2))];

    public static IReadOnlyList<(Activity, string)> Activities { get; } = Words<Activity>();

    public static IReadOnlyList<(Side?, string)> Keys { get; } =
    [(null, "No answer"), (Side.Left, "← Left"), (Side.Right, "→ Right")];

    public static IReadOnlyList<(TrialOrder, string)> Orders { get; } =
    [
        (TrialOrder.Fixed, "Fixed"),
        (TrialOrder.Shuffled, "Shuffled"),
        (TrialOrder.ShuffledWithLimit, "Shuffled, with a limit on repeats"),
        (TrialOrder.Counterbalanced, "Counterbalanced across subjects"),
    ];

    public static string Of(Step step) =>
        step switch
        {
            TrialsStep => "Trials",
            RestStep => "Rest",
            InstructionStep => "Instruction page",
            BreakStep => "Break",
            _ => "Rating",
        };

    public static string Length(Protocol design, Timeline timeline)
    {
        var isJittered = design
            .Blocks.SelectMany(block => block.Steps)
            .OfType<TrialsStep>()
            .Any(step => step.RestMaxSeconds > step.RestMinSeconds);
        return (isJittered ? "about " : "") + Wording.Clock(Math.Round(timeline.DurationSeconds));
    }

    public static string Sentence(string message) => char.ToUpperInvariant(message[0]) + message[1..];

    private static List<(T, string)> Words<T>()
        where T : struct, Enum =>
        [
            .. Enum.GetValues<T>()
                .Select(value =>
                    (
                        value,
                        Sentence(
                            System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}").Replace('-', ' ')
                        )
                    )
                ),
        ];
}
