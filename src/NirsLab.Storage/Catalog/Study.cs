namespace NirsLab.Storage.Catalog;

/// <summary>Owns subjects and sessions. Its members see them; nobody else does.</summary>
public sealed class Study
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string Description { get; set; } = "";

    public List<LabUser> Members { get; } = [];
}
