using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>What each new part holds before it is edited: always something valid and usual.</summary>
internal static class Starters
{
    private const int TrialsOfEach = 15;
    private const double RestSeconds = 20;

    public static IReadOnlyList<(CueDesign Cue, string Text)> Cues { get; } =
    [
        (new DisplayCue("Task"), "Text, symbol, image or sound"),
        (new ArithmeticCue(), "Mental arithmetic"),
        (new DigitNBackCue(2), "Digit n-back"),
        (new SpatialNBackCue(2), "Spatial n-back"),
    ];

    public static IReadOnlyList<Step> Steps { get; } =
    [
        Trials([]),
        new RestStep(RestSeconds),
        new InstructionStep("Sit still and look at the centre of the screen."),
        new BreakStep("Take a break. Keep the cap still."),
        new RatingStep("How demanding was that?", 5, "Not at all", "Very"),
    ];

    public static Tone Tone { get; } = new(1000, 0.25);

    public static Protocol Blank { get; } =
        new("Blank", "", [Condition("task")], [new Block("", 1, [new RestStep(RestSeconds), Trials(["task"])])]);

    public static Condition Condition(string name) =>
        new(name, new DisplayCue(char.ToUpperInvariant(name[0]) + name[1..]), new SubjectTask(Activity.RightHand));

    /// <summary>How long to show what an n-back task is about to ask for; 0 for a cue that speaks for itself.</summary>
    public static double InstructionSeconds(CueDesign cue) =>
        cue switch
        {
            DigitNBackCue => 2,
            SpatialNBackCue => 6,
            _ => 0,
        };

    private static TrialsStep Trials(IReadOnlyList<string> conditions) => new(conditions, TrialsOfEach, 10, 15, 25);
}
