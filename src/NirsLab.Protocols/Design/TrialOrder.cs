namespace NirsLab.Protocols.Design;

/// <summary>Says in which order a step's trials run.</summary>
public enum TrialOrder
{
    /// <summary>The conditions run as listed, over and over.</summary>
    Fixed,

    Shuffled,

    /// <summary>
    /// The trials are shuffled, with no condition more than <see cref="TrialsStep.MaxInARow"/> times running.
    /// </summary>
    ShuffledWithLimit,

    /// <summary>
    /// Each pass through the conditions is a row of a balanced Latin square, starting at the participant's row.
    /// </summary>
    Counterbalanced,
}
