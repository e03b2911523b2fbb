namespace NirsLab.Protocols.Timelines;

internal enum PeriodKind
{
    Rest,
    Instruction,
    Baseline,
    Task,
    Stop,
    Break,
    Rating,
}

/// <param name="DurationSeconds">0 for a self-paced period, whose length is not known ahead.</param>
/// <param name="Cue">On screen whenever no stimulus is.</param>
internal sealed record Period(PeriodKind Kind, double DurationSeconds, Cue Cue)
{
    public bool IsSelfPaced { get; init; }

    /// <summary>Which run of a block this is in, from 1. Points are counted per block.</summary>
    public int Block { get; init; }

    /// <summary>The trial that this is a part of, from 1.</summary>
    public int? Trial { get; init; }

    /// <summary>Set on a task only.</summary>
    public string? Condition { get; init; }

    public SubjectTask? Task { get; init; }

    public IReadOnlyList<Stimulus> Stimuli { get; init; } = [];

    /// <summary>Sounds at the start and at the end.</summary>
    public Tone? EdgeTone { get; init; }

    /// <summary>The rating that the simulated subject gives, from 1.</summary>
    public int? SimulatedRating { get; init; }
}

/// <summary>How an answer is given. Answers are numbers: a <see cref="Side"/>, or a tile from 0.</summary>
internal enum Answering
{
    Side,
    Tile,
}

/// <summary>One thing to answer within a task.</summary>
/// <param name="WindowSeconds">From its onset, how long an answer counts.</param>
/// <param name="Cue">Null when the task's own cue is what is answered.</param>
internal sealed record Stimulus(
    double OffsetSeconds,
    double ShowSeconds,
    double WindowSeconds,
    Cue? Cue,
    Answering Answering,
    int Expected
)
{
    /// <summary>The answer that means "this is a target"; null for a task with no targets.</summary>
    public int? TargetAnswer { get; init; }

    public Points? Points { get; init; }

    public Answer? SimulatedAnswer { get; init; }
}

internal sealed record Points(int Correct, int Wrong);

internal sealed record Answer(int Value, double ReactionSeconds);
