namespace NirsLab.Lab.Audit;

/// <summary>An entry of the audit log, as far as its reader may see it.</summary>
public sealed record AuditRow
{
    public required DateTime Utc { get; init; }

    public required string Who { get; init; }

    /// <summary>The name of the API token through which they acted, if they did.</summary>
    public string? TokenName { get; init; }

    public required AuditAction Action { get; init; }

    /// <summary>The study's name, or null for an entry about the whole lab.</summary>
    public required string? Study { get; init; }

    /// <summary>What was acted on, or null in a study that the reader is no member of.</summary>
    public required string? What { get; init; }
}
