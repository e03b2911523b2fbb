using NirsLab.Protocols.Cues;

namespace NirsLab.Protocols.Design;

/// <summary>Names one kind of trial, and says what it shows.</summary>
/// <param name="Name">The label of this condition's markers.</param>
/// <param name="Task">What the simulated subject does on this cue.</param>
public sealed record Condition(string Name, CueDesign Cue, SubjectTask Task)
{
    /// <summary>
    /// This is shown ahead of each trial when its step gives instructions time. When it is null, the generated task's
    /// own is shown, or else the name.
    /// </summary>
    public string? Instruction { get; init; }
}
