namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Holds a condition or a step of a draft, and keeps its identity while it is edited and moved.</summary>
internal sealed class DraftPart<T>(T value)
{
    public string Key { get; private init; } = Guid.NewGuid().ToString("N");

    public T Value { get; set; } = value;

    public DraftPart<T> Copy() => new(Value) { Key = Key };
}
