using System.Text.Json.Serialization;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>
/// Says what a condition shows: the same thing each time, or a task that is drawn afresh for each trial. Each attribute
/// below registers a kind of cue, for storage and the designer alike.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[CueKind<DisplayCueKind>]
[CueKind<ArithmeticCueKind>]
[CueKind<DigitNBackCueKind>]
[CueKind<SpatialNBackCueKind>]
public abstract record CueDesign
{
    /// <summary>This is true if the task cannot be done without seeing its instruction.</summary>
    internal virtual bool NeedsInstruction => false;

    /// <summary>This is the number of things that one trial shows.</summary>
    internal virtual int ItemCount => 1;

    /// <summary>This describes the cue's kind, for labels and forms.</summary>
    [JsonIgnore]
    public CueKind Kind => CueCatalog.For(GetType());

    /// <summary>Lists the images and sounds that the cue uses, each by the name of its field.</summary>
    internal virtual IEnumerable<MediaUse> MediaUses() => [];

    internal abstract void Validate(FieldValidator fields);

    /// <summary>Draws what one trial shows.</summary>
    internal abstract DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation);
}
