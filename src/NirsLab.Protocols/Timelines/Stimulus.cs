namespace NirsLab.Protocols.Timelines;

/// <summary>Describes one thing to answer within a task.</summary>
/// <param name="WindowSeconds">How long after the onset an answer still counts.</param>
/// <param name="Cue">Null when the task's own cue is what is answered.</param>
public sealed record Stimulus(
    double OffsetSeconds,
    double ShowSeconds,
    double WindowSeconds,
    Cue? Cue,
    Answering Answering,
    int Expected
)
{
    /// <summary>This answer means "it is a target". It is null for a task with no targets.</summary>
    public int? TargetAnswer { get; init; }

    public Points? Points { get; init; }

    public Answer? SimulatedAnswer { get; init; }
}
