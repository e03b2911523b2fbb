using System.Text.Json.Serialization;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>What a condition shows: the same thing each time, or a task that is drawn afresh for each trial.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(DisplayCue), "display")]
[JsonDerivedType(typeof(ArithmeticCue), "arithmetic")]
[JsonDerivedType(typeof(DigitNBackCue), "digitNBack")]
[JsonDerivedType(typeof(SpatialNBackCue), "spatialNBack")]
public abstract record CueDesign
{
    /// <summary>Whether the task cannot be done without seeing its instruction.</summary>
    internal virtual bool NeedsInstruction => false;

    internal virtual int ItemCount => 1;

    internal abstract void Validate(Fields fields);

    internal abstract DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation);
}

/// <param name="Cue">On screen whenever no stimulus is.</param>
internal sealed record DrawnTask(double Seconds, Cue Cue, IReadOnlyList<Stimulus> Stimuli, Cue? Instruction = null);
