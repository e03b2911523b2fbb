using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols;

/// <summary>The designs that every study starts with, made of the same parts that the designer offers.</summary>
internal static class BuiltInProtocols
{
    private const string BreakText = "Take a break. Keep the cap still.";

    private static readonly Condition LeftHand = Move("left", "Left hand", CueSymbol.ArrowLeft, Activity.LeftHand);
    private static readonly Condition RightHand = Move("right", "Right hand", CueSymbol.ArrowRight, Activity.RightHand);

    public static IReadOnlyList<Protocol> All { get; } =
    [
        new(
            "demo",
            "Left and right hand, twice each.",
            [LeftHand, RightHand],
            [Once(new RestStep(20), new TrialsStep(["left", "right"], 2, 10, 14, 18))]
        ),
        new(
            "finger-tapping",
            "Tap and relax in turn, 20 s each, after an opening rest.",
            [Move("tap", "Tap", null, Activity.RightHand)],
            [
                Once(
                    new RestStep(20),
                    new TrialsStep(["tap"], 10, 20, 20, 20) { Order = TrialOrder.Fixed, RestText = "Relax" }
                ),
            ]
        ),
        new(
            "left-right-hand",
            "Eight trials per hand in random order.",
            [LeftHand, RightHand],
            [Once(new RestStep(60), new TrialsStep(["left", "right"], 8, 15, 15, 30))]
        ),
        OvertAndImagined(),
        HandAndFoot(),
        new(
            "mental-arithmetic",
            "Thirty trials of repeated subtraction, with a break halfway.",
            [new("arithmetic", new ArithmeticCue(), new SubjectTask(Activity.Mental))],
            [
                Once(
                    new InstructionStep(
                        "When two numbers appear, keep subtracting the second from the first, in your head, until the cross returns."
                    )
                ),
                new(
                    "Half",
                    2,
                    [
                        new RestStep(30),
                        new TrialsStep(["arithmetic"], 15, 10, 25, 30) { Order = TrialOrder.Fixed },
                        new BreakStep(BreakText),
                    ]
                ),
            ]
        ),
        DigitNBack(),
        SpatialNBack(),
        new("resting-state", "A fixation cross for five minutes.", [], [Once(new RestStep(300))]),
        new(
            "neurofeedback",
            "Raise a thermometer in ten blocks, with rests between.",
            [Move("regulate", "Raise the level", null, Activity.RightHand)],
            [
                Once(
                    new RestStep(40),
                    new TrialsStep(["regulate"], 10, 20, 22, 30) { Order = TrialOrder.Fixed, RestText = "Relax" }
                ),
            ]
        )
        {
            Feedback = new(FeedbackDisplay.Thermometer) { Region = new(HeadArea.Left) },
        },
        new(
            "four-in-a-row",
            "Fill four circles to raise an alarm, and leave them empty at rest.",
            [Move("signal", "Tap to fill the circles", null, Activity.RightHand)],
            [
                Once(
                    new RestStep(60),
                    new TrialsStep(["signal"], 10, 15, 40, 60) { Order = TrialOrder.Fixed, RestText = "Relax" }
                ),
            ]
        )
        {
            Feedback = new(FeedbackDisplay.Circles) { Region = new(HeadArea.Left), DecisionSeconds = 2 },
        },
    ];

    public static Protocol Named(string name) =>
        All.FirstOrDefault(protocol => protocol.Name == name)
        ?? throw new InputException(
            $"There is no protocol '{name}'. Choose one of: {string.Join(", ", All.Select(protocol => protocol.Name))}."
        );

    private static Block Once(params Step[] steps) => new("", 1, steps);

    private static Condition Move(
        string name,
        string text,
        CueSymbol? symbol,
        Activity activity,
        bool imagined = false
    ) => new(name, new DisplayCue(text, symbol), new SubjectTask(activity, imagined));

    private static SubjectTask Load(int n) => new(Activity.Mental, Effort: (n + 1) / 4.0);

    private static Protocol OvertAndImagined()
    {
        (string Name, CueSymbol Symbol, Activity Activity)[] parts =
        [
            ("left hand", CueSymbol.ArrowLeft, Activity.LeftHand),
            ("right hand", CueSymbol.ArrowRight, Activity.RightHand),
            ("feet", CueSymbol.ArrowDown, Activity.Feet),
            ("tongue", CueSymbol.ArrowUp, Activity.Tongue),
        ];
        Condition[] conditions =
        [
            .. parts.Select(part =>
                Move($"{part.Name.Replace(' ', '-')}-overt", $"Move your {part.Name}", part.Symbol, part.Activity)
            ),
            .. parts.Select(part =>
                Move(
                    $"{part.Name.Replace(' ', '-')}-imagined",
                    $"Imagine moving your {part.Name}",
                    part.Symbol,
                    part.Activity,
                    imagined: true
                )
            ),
        ];
        return new(
            "motor-overt-imagined",
            "Hands, feet and tongue, each moved and imagined eight times.",
            conditions,
            [
                Once(
                    new RestStep(30),
                    new TrialsStep([.. conditions.Select(condition => condition.Name)], 8, 16, 30, 30)
                    {
                        Order = TrialOrder.ShuffledWithLimit,
                    }
                ),
            ]
        );
    }

    private static Protocol HandAndFoot() =>
        new(
            "hand-foot",
            "Six sequences of hand, foot and still trials, with breaks between them.",
            [
                Move("hand", "Hand", null, Activity.RightHand),
                Move("foot", "Foot", null, Activity.Feet),
                Move("still", "Still", null, Activity.None),
            ],
            [
                new(
                    "Sequence",
                    6,
                    [
                        new RestStep(30),
                        new TrialsStep(["hand", "foot", "still"], 2, 15, 15, 25) { BaselineSeconds = 5 },
                        new BreakStep(BreakText),
                    ]
                ),
            ]
        )
        {
            Fixation = CueSymbol.Dot,
        };

    private static Protocol DigitNBack() =>
        new(
            "n-back-digits",
            "Three blocks of nine series of 0-, 2- and 3-back, counterbalanced.",
            [.. ((int[])[0, 2, 3]).Select(n => new Condition($"{n}-back", new DigitNBackCue(n), Load(n)))],
            [
                Once(
                    new InstructionStep(
                        "Answer every digit: ← if it is a target, → if it is not.\n\nIn 2-back and 3-back, a target is the same as the digit 2 or 3 before. In 0-back, it is the digit named at the start."
                    ),
                    new RestStep(20)
                ),
                new(
                    "Block",
                    3,
                    [
                        new TrialsStep(["0-back", "2-back", "3-back"], 3, 40, 20, 20)
                        {
                            Order = TrialOrder.Counterbalanced,
                            InstructionSeconds = 2,
                            StopSeconds = 1,
                            Beeps = true,
                        },
                    ]
                ),
            ]
        );

    private static Protocol SpatialNBack()
    {
        string[] statements = ["This block was demanding.", "I was concentrated.", "I felt stressed."];
        return new(
            "n-back-spatial",
            "Twelve blocks of 1-, 2- and 3-back on a ring of tiles, between 0-back rounds, with points and ratings.",
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(n => new Condition($"{n}-back", new SpatialNBackCue(n, n == 0 ? 6 : 18), Load(n))),
            ],
            [
                Once(
                    new InstructionStep(
                        "Each round names a colour. In 1-back, 2-back and 3-back, press that colour's tile when it is where it was in all of the last 1, 2 or 3 trials. Otherwise, and in 0-back, press the dark tile."
                    )
                ),
                new(
                    "Block",
                    12,
                    [
                        new RestStep(30),
                        new TrialsStep(["1-back", "2-back", "3-back"], 1, 108, 0, 0)
                        {
                            Between = "0-back",
                            InstructionSeconds = 6,
                        },
                        .. statements.Select(statement => new RatingStep(
                            statement,
                            5,
                            "Strongly disagree",
                            "Strongly agree"
                        )),
                    ]
                ),
            ]
        );
    }
}
