namespace NirsLab.Storage.Catalog;

/// <summary>Says what kind of thing a user did.</summary>
public enum AuditAction
{
    Started,
    Stopped,
    Created,
    Changed,
    Exported,
    Unblinded,
    Deleted,
    SignedIn,
    SignedOut,
    Refused,
}

/// <summary>
/// Records who did what. Nothing changes or deletes an entry, so it names things by code or id and holds nothing that a
/// withdrawal must erase.
/// </summary>
public sealed class AuditEntry
{
    /// <summary>The log names this as the actor when nobody ended a session.</summary>
    public const string Server = "NirsLab";

    public long Id { get; set; }

    public DateTime Utc { get; set; }

    public string Who { get; set; } = "";

    /// <summary>This names the API token through which the user acted, if they did.</summary>
    public string? TokenName { get; set; }

    public AuditAction Action { get; set; }

    /// <summary>The study is null for what belongs to the whole lab.</summary>
    public int? StudyId { get; set; }

    public Study? Study { get; set; }

    public string What { get; set; } = "";
}
