namespace NirsLab.Core;

/// <summary>What a cue asks of the subject, so that the simulated subject can do it.</summary>
public sealed record SubjectTask(Activity Activity, bool Imagined = false);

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
