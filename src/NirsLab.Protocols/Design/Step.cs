using System.Text.Json.Serialization;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Stands for one part of a block, which adds its periods to the timeline.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(RestStep), "rest")]
[JsonDerivedType(typeof(InstructionStep), "instruction")]
[JsonDerivedType(typeof(TrialsStep), "trials")]
[JsonDerivedType(typeof(BreakStep), "break")]
[JsonDerivedType(typeof(RatingStep), "rating")]
public abstract record Step
{
    internal abstract void Validate(FieldValidator fields, Protocol protocol);

    internal abstract void AddTo(TimelineBuilder timeline);
}
