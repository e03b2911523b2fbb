namespace NirsLab.Storage.Catalog;

/// <summary>Records that a browser is signed in. Its cookie names this row, and is void once the row is gone.</summary>
public sealed class SignIn
{
    public Guid Id { get; set; }

    public string UserId { get; set; } = "";

    public LabUser? User { get; set; }

    public DateTime CreatedUtc { get; set; }
}
