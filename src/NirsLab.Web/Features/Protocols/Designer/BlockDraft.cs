using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Holds a block of a protocol while it is edited.</summary>
internal sealed class BlockDraft(string name, int repeats, IEnumerable<DraftPart<Step>> steps)
{
    public string Name { get; set; } = name;

    public int Repeats { get; set; } = repeats;

    public List<DraftPart<Step>> Steps { get; } = [.. steps];

    public BlockDraft Copy() => new(Name, Repeats, Steps.Select(step => step.Copy()));
}
