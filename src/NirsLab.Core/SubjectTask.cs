namespace NirsLab.Core;

/// <summary>Says what a cue asks of the subject, so that the simulated subject can do it.</summary>
/// <param name="Effort">The share of a full response, from 0 to 1.</param>
public sealed record SubjectTask(Activity Activity, bool Imagined = false, double Effort = 1);

/// <summary>Names what the subject moves, or that they think hard.</summary>
public enum Activity
{
    None,
    LeftHand,
    RightHand,
    BothHands,
    Feet,
    Tongue,
    Mental,
}
