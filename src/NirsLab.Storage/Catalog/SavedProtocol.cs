using NirsLab.Protocols;
using NirsLab.Protocols.Design;

namespace NirsLab.Storage.Catalog;

/// <summary>Stores one version of a study's protocol.</summary>
public sealed class SavedProtocol
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    /// <summary>All versions of one protocol share this id, whatever they are named.</summary>
    public Guid FamilyId { get; set; }

    public string Name { get; set; } = "";

    /// <summary>The version starts at 1, and goes up when one that has been used is edited.</summary>
    public int Version { get; set; }

    public bool IsLatest { get; set; }

    /// <summary>This is set when a session starts with this version. From then on its design never changes.</summary>
    public bool IsUsed { get; set; }

    /// <summary>
    /// The revision goes up with every save, so that an editor can tell that someone else saved in the meantime.
    /// </summary>
    public int Revision { get; set; }

    public string Json { get; set; } = "";

    public DateTime SavedUtc { get; set; }

    /// <summary>This is empty for a built-in design that nobody has edited.</summary>
    public string SavedBy { get; set; } = "";

    public static IEnumerable<SavedProtocol> BuiltInsFor(Study study, DateTime nowUtc) =>
        BuiltInProtocols.All.Select(design =>
        {
            var saved = new SavedProtocol
            {
                Study = study,
                FamilyId = Guid.NewGuid(),
                Version = 1,
                IsLatest = true,
            };
            return saved.SetDesign(design, savedBy: "", nowUtc);
        });

    public Protocol Design() => StoredJson.Read<Protocol>(Json);

    /// <summary>Puts a design into this version, and returns the version.</summary>
    public SavedProtocol SetDesign(Protocol design, string savedBy, DateTime nowUtc)
    {
        Name = design.Name;
        Json = StoredJson.Write(design);
        SavedBy = savedBy;
        SavedUtc = nowUtc;
        Revision++;
        return this;
    }
}
