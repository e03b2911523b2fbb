namespace NirsLab.Core;

/// <summary>What a cue asks of the subject, so that the simulated subject can do it.</summary>
/// <param name="Effort">The share of a full response, from 0 to 1.</param>
public sealed record SubjectTask(Activity Activity, bool Imagined = false, double Effort = 1);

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
