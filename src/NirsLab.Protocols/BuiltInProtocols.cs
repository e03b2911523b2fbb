namespace NirsLab.Protocols;

public static class BuiltInProtocols
{
    private static readonly Condition LeftHand = new("left", new Cue("Left hand", CueSymbol.ArrowLeft), new SubjectTask(Activity.LeftHand));
    private static readonly Condition RightHand = new("right", new Cue("Right hand", CueSymbol.ArrowRight), new SubjectTask(Activity.RightHand));

    public static IReadOnlyList<Protocol> All { get; } =
    [
        new("demo", "Left and right hand, twice each.", [LeftHand, RightHand],
            [new RestStep(20), new TrialsStep(["left", "right"], 2, 10, 14, 18)]),
        new("finger-tapping", "Tap and relax in turn, 20 s each.", [new("tap", new Cue("Tap"), new SubjectTask(Activity.RightHand))],
            [new RestStep(20), new TrialsStep(["tap"], 10, 20, 20, 20)]),
        new("left-right-hand", "Eight trials per hand in random order.", [LeftHand, RightHand],
            [new RestStep(60), new TrialsStep(["left", "right"], 8, 15, 15, 30)]),
        new("resting-state", "A fixation cross.", [], [new RestStep(300)]),
    ];

    public static Protocol Named(string name) =>
        All.FirstOrDefault(protocol => protocol.Name == name)
        ?? throw new InputException($"There is no protocol '{name}'. Choose one of: {string.Join(", ", All.Select(protocol => protocol.Name))}.");
}
