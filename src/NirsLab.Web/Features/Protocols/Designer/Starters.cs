using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Gives each new part of a protocol its first values, which are valid and typical.</summary>
internal static class Starters
{
    /// <summary>How long an instruction page stays once it no longer waits for the subject.</summary>
    public const double TimedPageSeconds = 5;

    private const string FirstConditionName = "task";

    public static TrialsStep Trials { get; } =
        new(Conditions: [], Repeats: 15, TaskSeconds: 10, RestMinSeconds: 15, RestMaxSeconds: 25);

    public static RestStep Rest { get; } = new(Seconds: 20);

    public static IReadOnlyList<Step> Steps { get; } =
    [
        Trials,
        Rest,
        new InstructionStep("Sit still and look at the centre of the screen."),
        new BreakStep("Take a break. Keep the cap still."),
        new RatingStep("How demanding was that?", Levels: 5, "Not at all", "Very"),
    ];

    public static Tone Tone { get; } = new(Hertz: 1000, Seconds: 0.25);

    /// <summary>A protocol of one condition, with an opening rest and a series of trials.</summary>
    public static Protocol Blank { get; } = CreateBlank();

    public static Condition Condition(string name)
    {
        var cue = new DisplayCue(DesignerWording.Capitalize(name));
        return new Condition(name, cue, new SubjectTask(Activity.RightHand));
    }

    private static Protocol CreateBlank()
    {
        var trials = Trials with { Conditions = [FirstConditionName] };
        var block = new Block(Name: "", Repeats: 1, [Rest, trials]);
        return new Protocol("Blank", Description: "", [Condition(FirstConditionName)], [block]);
    }
}
