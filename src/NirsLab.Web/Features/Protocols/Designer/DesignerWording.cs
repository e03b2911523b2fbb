using System.Text.Json;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Puts the parts of a protocol into the designer's words.</summary>
internal static class DesignerWording
{
    public static IReadOnlyList<(CueSymbol Value, string Text)> Symbols { get; } =
    [.. SelectOptions.OfEnum<CueSymbol>(SpellOut)];

    public static IReadOnlyList<(Activity Value, string Text)> Activities { get; } =
    [.. SelectOptions.OfEnum<Activity>(SpellOut)];

    public static string Title(Step step) =>
        step switch
        {
            TrialsStep => "Trials",
            RestStep => "Rest",
            InstructionStep => "Instruction page",
            BreakStep => "Break",
            RatingStep => "Rating",
            _ => throw new NotSupportedException($"The designer has no title for a {step.GetType().Name}."),
        };

    /// <summary>Says how long a protocol lasts, with "about" if its rests are drawn from a range.</summary>
    public static string Length(Protocol design, Timeline timeline)
    {
        var trialSteps = design.Blocks.SelectMany(block => block.Steps).OfType<TrialsStep>();
        var isJittered = trialSteps.Any(step => step.RestMaxSeconds > step.RestMinSeconds);
        var length = Wording.Clock(Math.Round(timeline.DurationSeconds));
        return isJittered ? $"about {length}" : length;
    }

    public static string Capitalize(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Writes an enum's member as words, such as "Right hand" for <c>RightHand</c>.</summary>
    private static string SpellOut<T>(T member)
        where T : struct, Enum
    {
        var hyphenated = JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());
        return Capitalize(hyphenated.Replace('-', ' '));
    }
}
