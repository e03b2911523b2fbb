namespace NirsLab.Protocols.Timelines;

/// <summary>Says which part of a trial or a protocol a period is.</summary>
public enum PeriodKind
{
    Rest,
    Instruction,
    Baseline,
    Task,
    Stop,
    Break,
    Rating,
}

/// <summary>Describes one stretch of a timeline, during which the screen shows one cue or task.</summary>
/// <param name="DurationSeconds">0 for a self-paced period, whose length is not known ahead.</param>
/// <param name="Cue">What the screen shows whenever it shows no stimulus.</param>
public sealed record Period(PeriodKind Kind, double DurationSeconds, Cue Cue)
{
    public bool IsSelfPaced { get; init; }

    /// <summary>This counts the repeats of all blocks, from 1. Points are totalled for each repeat.</summary>
    public int Block { get; init; }

    /// <summary>This is the number of the trial that the period is a part of, from 1.</summary>
    public int? Trial { get; init; }

    /// <summary>Only a task has a condition.</summary>
    public string? Condition { get; init; }

    public SubjectTask? Task { get; init; }

    public IReadOnlyList<Stimulus> Stimuli { get; init; } = [];

    /// <summary>This tone sounds at the period's start and at its end.</summary>
    public Tone? EdgeTone { get; init; }

    /// <summary>The simulated subject gives this rating, from 1.</summary>
    public int? SimulatedRating { get; init; }
}

/// <summary>Says how an answer is given. Answers are numbers: a <see cref="Cues.Side"/>, or a tile from 0.</summary>
public enum Answering
{
    Side,
    Tile,
}

/// <summary>Says how many points a correct and a wrong answer earn.</summary>
public sealed record Points(int Correct, int Wrong);

/// <summary>Records which answer was given, and how soon.</summary>
public sealed record Answer(int Value, double ReactionSeconds);
