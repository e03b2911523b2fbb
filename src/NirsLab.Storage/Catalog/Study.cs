namespace NirsLab.Storage.Catalog;

/// <summary>Owns subjects and sessions. Its members see them; nobody else does.</summary>
public sealed class Study : Revised
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string Description { get; set; } = "";

    /// <summary>While this is true, nobody sees who gets sham feedback.</summary>
    public bool IsBlinded { get; set; }

    public DateTime? UnblindedUtc { get; set; }

    public string? UnblindedBy { get; set; }

    public string? UnblindingReason { get; set; }

    public List<LabUser> Members { get; } = [];
}
