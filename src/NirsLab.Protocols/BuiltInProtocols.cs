using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols;

/// <summary>
/// Defines the designs that every study starts with, made of the same parts that the designer offers.
/// </summary>
public static class BuiltInProtocols
{
    private const string BreakText = "Take a break. Keep the cap still.";

    private static readonly Condition LeftHand = Move("left", "Left hand", CueSymbol.ArrowLeft, Activity.LeftHand);
    private static readonly Condition RightHand = Move("right", "Right hand", CueSymbol.ArrowRight, Activity.RightHand);

    public static IReadOnlyList<Protocol> All { get; } =
    [
        Demo(),
        FingerTapping(),
        LeftAndRightHand(),
        OvertAndImagined(),
        HandAndFoot(),
        MentalArithmetic(),
        DigitNBack(),
        SpatialNBack(),
        RestingState(),
        Neurofeedback(),
        FourInARow(),
    ];

    public static Protocol Named(string name)
    {
        var found = All.FirstOrDefault(protocol => protocol.Name == name);
        if (found is null)
        {
            var names = string.Join(", ", All.Select(protocol => protocol.Name));
            throw new InputException($"There is no protocol '{name}'. Choose one of: {names}.");
        }

        return found;
    }

    private static Block Once(params Step[] steps) => new(Name: "", Repeats: 1, steps);

    private static Condition Move(
        string name,
        string text,
        CueSymbol? symbol,
        Activity activity,
        bool imagined = false
    ) => new(name, new DisplayCue(text, symbol), new SubjectTask(activity, imagined));

    /// <summary>Returns the mental task for an n-back level, whose effort rises to the full at 3-back.</summary>
    private static SubjectTask NBackTask(int n) => new(Activity.Mental, Effort: (n + 1) / 4.0);

    private static Protocol Demo()
    {
        var trials = new TrialsStep(
            ["left", "right"],
            Repeats: 2,
            TaskSeconds: 10,
            RestMinSeconds: 14,
            RestMaxSeconds: 18
        );
        return new Protocol(
            "demo",
            "Left and right hand, twice each.",
            [LeftHand, RightHand],
            [Once(new RestStep(20), trials)]
        );
    }

    private static Protocol FingerTapping()
    {
        var tap = Move("tap", "Tap", symbol: null, Activity.RightHand);
        var trials = new TrialsStep(["tap"], Repeats: 10, TaskSeconds: 20, RestMinSeconds: 20, RestMaxSeconds: 20)
        {
            Order = TrialOrder.Fixed,
            RestText = "Relax",
        };
        return new Protocol(
            "finger-tapping",
            "Tap and relax in turn, 20 s each, after an opening rest.",
            [tap],
            [Once(new RestStep(20), trials)]
        );
    }

    private static Protocol LeftAndRightHand()
    {
        var trials = new TrialsStep(
            ["left", "right"],
            Repeats: 8,
            TaskSeconds: 15,
            RestMinSeconds: 15,
            RestMaxSeconds: 30
        );
        return new Protocol(
            "left-right-hand",
            "Eight trials per hand in random order.",
            [LeftHand, RightHand],
            [Once(new RestStep(60), trials)]
        );
    }

    private static Protocol MentalArithmetic()
    {
        var arithmetic = new Condition("arithmetic", new ArithmeticCue(), new SubjectTask(Activity.Mental));
        var instruction = new InstructionStep(
            "When two numbers appear, keep subtracting the second from the first, in your head, "
                + "until the cross returns."
        );
        var trials = new TrialsStep(
            ["arithmetic"],
            Repeats: 15,
            TaskSeconds: 10,
            RestMinSeconds: 25,
            RestMaxSeconds: 30
        )
        {
            Order = TrialOrder.Fixed,
        };
        var halves = new Block("Half", Repeats: 2, [new RestStep(30), trials, new BreakStep(BreakText)]);
        return new Protocol(
            "mental-arithmetic",
            "Thirty trials of repeated subtraction, with a break halfway.",
            [arithmetic],
            [Once(instruction), halves]
        );
    }

    private static Protocol RestingState() =>
        new("resting-state", "A fixation cross for five minutes.", Conditions: [], [Once(new RestStep(300))]);

    private static Protocol Neurofeedback()
    {
        var regulate = Move("regulate", "Raise the level", symbol: null, Activity.RightHand);
        var trials = new TrialsStep(["regulate"], Repeats: 10, TaskSeconds: 20, RestMinSeconds: 22, RestMaxSeconds: 30)
        {
            Order = TrialOrder.Fixed,
            RestText = "Relax",
        };
        return new Protocol(
            "neurofeedback",
            "Raise a thermometer in ten blocks, with rests between.",
            [regulate],
            [Once(new RestStep(40), trials)]
        )
        {
            Feedback = new FeedbackDesign(FeedbackDisplay.Thermometer) { Region = new Region(HeadArea.Left) },
        };
    }

    private static Protocol FourInARow()
    {
        var signal = Move("signal", "Tap to fill the circles", symbol: null, Activity.RightHand);
        var trials = new TrialsStep(["signal"], Repeats: 10, TaskSeconds: 15, RestMinSeconds: 40, RestMaxSeconds: 60)
        {
            Order = TrialOrder.Fixed,
            RestText = "Relax",
        };
        var circles = new FeedbackDesign(FeedbackDisplay.Circles)
        {
            Region = new Region(HeadArea.Left),
            DecisionSeconds = 2,
        };
        return new Protocol(
            "four-in-a-row",
            "Fill four circles to raise an alarm, and leave them empty at rest.",
            [signal],
            [Once(new RestStep(60), trials)]
        )
        {
            Feedback = circles,
        };
    }

    private static Protocol OvertAndImagined()
    {
        (string Name, CueSymbol Symbol, Activity Activity)[] parts =
        [
            ("left hand", CueSymbol.ArrowLeft, Activity.LeftHand),
            ("right hand", CueSymbol.ArrowRight, Activity.RightHand),
            ("feet", CueSymbol.ArrowDown, Activity.Feet),
            ("tongue", CueSymbol.ArrowUp, Activity.Tongue),
        ];
        var overt = new List<Condition>();
        var imagined = new List<Condition>();
        foreach (var (part, symbol, activity) in parts)
        {
            var prefix = part.Replace(' ', '-');
            overt.Add(Move($"{prefix}-overt", $"Move your {part}", symbol, activity));
            imagined.Add(Move($"{prefix}-imagined", $"Imagine moving your {part}", symbol, activity, imagined: true));
        }

        Condition[] conditions = [.. overt, .. imagined];
        string[] names = [.. conditions.Select(condition => condition.Name)];
        var trials = new TrialsStep(names, Repeats: 8, TaskSeconds: 16, RestMinSeconds: 30, RestMaxSeconds: 30)
        {
            Order = TrialOrder.ShuffledWithLimit,
        };
        return new Protocol(
            "motor-overt-imagined",
            "Hands, feet and tongue, each moved and imagined eight times.",
            conditions,
            [Once(new RestStep(30), trials)]
        );
    }

    private static Protocol HandAndFoot()
    {
        Condition[] conditions =
        [
            Move("hand", "Hand", symbol: null, Activity.RightHand),
            Move("foot", "Foot", symbol: null, Activity.Feet),
            Move("still", "Still", symbol: null, Activity.None),
        ];
        var trials = new TrialsStep(
            ["hand", "foot", "still"],
            Repeats: 2,
            TaskSeconds: 15,
            RestMinSeconds: 15,
            RestMaxSeconds: 25
        )
        {
            BaselineSeconds = 5,
        };
        var sequences = new Block("Sequence", Repeats: 6, [new RestStep(30), trials, new BreakStep(BreakText)]);
        return new Protocol(
            "hand-foot",
            "Six sequences of hand, foot and still trials, with breaks between them.",
            conditions,
            [sequences]
        )
        {
            Fixation = CueSymbol.Dot,
        };
    }

    private static Protocol DigitNBack()
    {
        int[] levels = [0, 2, 3];
        var conditions = levels.Select(n => new Condition($"{n}-back", new DigitNBackCue(n), NBackTask(n)));
        var instruction = new InstructionStep(
            "Answer every digit: ← if it is a target, → if it is not.\n\n"
                + "In 2-back and 3-back, a target is the same as the digit 2 or 3 before. "
                + "In 0-back, it is the digit named at the start."
        );
        var trials = new TrialsStep(
            ["0-back", "2-back", "3-back"],
            Repeats: 3,
            TaskSeconds: 40,
            RestMinSeconds: 20,
            RestMaxSeconds: 20
        )
        {
            Order = TrialOrder.Counterbalanced,
            InstructionSeconds = 2,
            StopSeconds = 1,
            Beeps = true,
        };
        return new Protocol(
            "n-back-digits",
            "Three blocks of nine series of 0-, 2- and 3-back, counterbalanced.",
            [.. conditions],
            [Once(instruction, new RestStep(20)), new Block("Block", Repeats: 3, [trials])]
        );
    }

    private static Protocol SpatialNBack()
    {
        static Condition Level(int n, int trials) => new($"{n}-back", new SpatialNBackCue(n, trials), NBackTask(n));

        Condition[] conditions =
        [
            Level(0, trials: 6),
            Level(1, trials: 18),
            Level(2, trials: 18),
            Level(3, trials: 18),
        ];
        var instruction = new InstructionStep(
            "Each round names a colour. In 1-back, 2-back and 3-back, press that colour's tile when it is where it "
                + "was in all of the last 1, 2 or 3 trials. Otherwise, and in 0-back, press the dark tile."
        );
        var rounds = new TrialsStep(
            ["1-back", "2-back", "3-back"],
            Repeats: 1,
            TaskSeconds: 108,
            RestMinSeconds: 0,
            RestMaxSeconds: 0
        )
        {
            Between = "0-back",
            InstructionSeconds = 6,
        };
        string[] statements = ["This block was demanding.", "I was concentrated.", "I felt stressed."];
        var ratings = statements.Select(statement => new RatingStep(
            statement,
            Levels: 5,
            "Strongly disagree",
            "Strongly agree"
        ));
        var blocks = new Block("Block", Repeats: 12, [new RestStep(30), rounds, .. ratings]);
        return new Protocol(
            "n-back-spatial",
            "Twelve blocks of 1-, 2- and 3-back on a ring of tiles, between 0-back rounds, with points and ratings.",
            [.. conditions],
            [Once(instruction), blocks]
        );
    }
}
