namespace NirsLab.Storage.Catalog;

/// <summary>Lets a script use the API as its owner.</summary>
public sealed class PersonalToken
{
    public int Id { get; set; }

    public string UserId { get; set; } = "";

    public LabUser? User { get; set; }

    public string Name { get; set; } = "";

    /// <summary>Only the token's SHA-256 is stored, so that a copy of the catalog gives no token away.</summary>
    public string Hash { get; set; } = "";

    public DateTime CreatedUtc { get; set; }

    /// <summary>This is null until a script has used the token.</summary>
    public DateTime? LastUsedUtc { get; set; }
}
