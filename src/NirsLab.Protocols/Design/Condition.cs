using NirsLab.Protocols.Cues;

namespace NirsLab.Protocols.Design;

/// <summary>Names one kind of trial, and says what it shows.</summary>
/// <param name="Name">The label of this condition's markers.</param>
/// <param name="Task">What the simulated subject does on this cue.</param>
public sealed record Condition(string Name, CueDesign Cue, SubjectTask Task)
{
    /// <summary>
    /// The text that is shown before each trial, if its step allows time for instructions. If this is null, the
    /// generated task's instruction is shown, or failing that the condition's name.
    /// </summary>
    public string? Instruction { get; init; }
}
