using System.Text.Json.Serialization;

namespace NirsLab.Protocols.Cues;

/// <summary>
/// Registers a kind of cue on <see cref="CueDesign"/>, and tells the JSON serializer its stored name.
/// </summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
internal abstract class CueKindAttribute(CueKind kind) : JsonDerivedTypeAttribute(kind.CueType, kind.Name)
{
    public CueKind Kind => kind;
}

/// <summary>Registers the kind of cue that a given type describes.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
internal sealed class CueKindAttribute<TKind>() : CueKindAttribute(new TKind())
    where TKind : CueKind, new();
