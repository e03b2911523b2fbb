using NirsLab.Protocols.Design;

namespace NirsLab.Lab.Live;

/// <summary>What an operator has chosen on the live page for the next preview or session.</summary>
/// <param name="ReplayId">The session to replay in place of the rig's own devices.</param>
/// <param name="Seed">The seed of the trial order and the simulated subject, or null for a new one.</param>
public sealed record LiveSessionSetup(
    int RigId,
    int? SubjectId,
    string? ReplayId = null,
    int? ProtocolId = null,
    double Speed = 1,
    int? Seed = null,
    bool SimulatesAnswers = false
)
{
    /// <summary>The interval between a decoder's decisions on a sliding window.</summary>
    public const double SlidingStepSeconds = 0.5;

    /// <summary>The rig's revision as the operator saw it. The start is refused if there is a later one.</summary>
    public int? RigRevision { get; init; }

    /// <summary>The protocol's revision as the operator saw it. The start is refused if there is a later one.</summary>
    public int? ProtocolRevision { get; init; }

    public int? DecoderId { get; init; }

    /// <summary>Whether the decoder decides on a sliding window, as well as on each trial.</summary>
    public bool Slides { get; init; } = true;

    /// <summary>Whether the operator has seen the devices' warnings, and starts all the same.</summary>
    public bool AcceptsWarnings { get; init; }

    /// <summary>The feedback to show during a replay, which has no protocol to choose it.</summary>
    public FeedbackDisplay? ReplayFeedback { get; init; }
}
