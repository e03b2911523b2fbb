using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Audit;

/// <summary>Writes the audit log.</summary>
internal static class AuditTrail
{
    /// <summary>Saved with the change that it describes, so there is never one without the other.</summary>
    public static AuditEntry Audit(
        this CatalogContext catalog,
        Caller caller,
        AuditAction action,
        int? studyId,
        string what
    ) => catalog.Audit(caller.Name, action, studyId, what);

    /// <summary>For what changes no row of the catalog.</summary>
    public static Task AuditAsync(
        this LabFolder folder,
        Caller caller,
        AuditAction action,
        int? studyId,
        string what
    ) => folder.AuditAsync(caller.Name, action, studyId, what);

    public static async Task AuditAsync(
        this LabFolder folder,
        string who,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        try
        {
            await using var catalog = folder.OpenCatalog();
            catalog.Audit(who, action, studyId, what);
            await catalog.SaveChangesAsync();
        }
        catch (DbUpdateException error)
        {
            throw new InputException(
                $"The audit log cannot be written ({error.GetBaseException().Message.TrimEnd('.')}). Check the server's free disk space.",
                error
            );
        }
    }

    public static AuditAction SavedAs(bool isNew) => isNew ? AuditAction.Created : AuditAction.Changed;

    /// <summary>Which of a row's fields are about to change. Their values stay out, since they may have to be erased.</summary>
    public static string ChangedFields(
        this CatalogContext catalog,
        object row,
        params (string Property, string Words)[] fields
    ) =>
        string.Join(
            ", ",
            fields.Where(field => catalog.Entry(row).Property(field.Property).IsModified).Select(field => field.Words)
        );

    private static AuditEntry Audit(
        this CatalogContext catalog,
        string who,
        AuditAction action,
        int? studyId,
        string what
    ) =>
        catalog
            .AuditEntries.Add(
                new AuditEntry
                {
                    Utc = DateTime.UtcNow,
                    Who = who,
                    Action = action,
                    StudyId = studyId,
                    What = char.ToUpperInvariant(what[0]) + what[1..],
                }
            )
            .Entity;
}
