using NirsLab.Protocols;
using NirsLab.Protocols.Design;

namespace NirsLab.Storage.Catalog;

/// <summary>One version of a study's protocol.</summary>
public sealed class SavedProtocol
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    /// <summary>Shared by all versions of one protocol, whatever they are named.</summary>
    public Guid FamilyId { get; set; }

    public string Name { get; set; } = "";

    /// <summary>From 1. It goes up when a version that has been used is edited.</summary>
    public int Version { get; set; }

    public bool IsLatest { get; set; }

    /// <summary>Set when a session starts with it. From then on its design never changes.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Goes up with every save, so that an editor can tell that someone else saved in the meantime.</summary>
    public int Revision { get; set; }

    public string Json { get; set; } = "";

    public DateTime SavedUtc { get; set; }

    /// <summary>Empty for a built-in design that nobody has edited.</summary>
    public string SavedBy { get; set; } = "";

    internal static IEnumerable<SavedProtocol> BuiltInsFor(Study study, DateTime nowUtc) =>
        BuiltInProtocols.All.Select(design =>
            new SavedProtocol
            {
                Study = study,
                FamilyId = Guid.NewGuid(),
                Version = 1,
                IsLatest = true,
            }.Holding(design, savedBy: "", nowUtc)
        );

    internal Protocol Design() => StoredJson.Read<Protocol>(Json);

    internal SavedProtocol Holding(Protocol design, string savedBy, DateTime nowUtc)
    {
        (Name, Json, SavedBy, SavedUtc) = (design.Name, StoredJson.Write(design), savedBy, nowUtc);
        Revision++;
        return this;
    }
}
