using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Audit;

/// <summary>Writes the audit log.</summary>
internal static class AuditTrail
{
    /// <summary>
    /// Adds an entry that is saved with the change that it describes, so that there is never one without the other.
    /// </summary>
    /// <param name="studyId">The study that the change belongs to, or null for the whole lab.</param>
    public static AuditEntry Audit(
        this CatalogContext catalog,
        Caller caller,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        var entry = AddEntry(catalog, caller.Name, action, studyId, what);
        entry.TokenName = caller.TokenName;
        return entry;
    }

    /// <summary>Stores an entry for something that changes no row of the catalog, such as an export.</summary>
    public static async Task AuditAsync(
        this LabFolder folder,
        Caller caller,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        if (caller is CommandLineCaller commandLine)
        {
            await AuditOrNotifyAsync(folder, commandLine, action, studyId, what);
        }
        else
        {
            await StoreAsync(folder, catalog => catalog.Audit(caller, action, studyId, what));
        }
    }

    /// <summary>Stores an entry for someone who is not signed in, or for the lab's schedule.</summary>
    public static Task AuditAsync(this LabFolder folder, string who, AuditAction action, int? studyId, string what) =>
        StoreAsync(folder, catalog => AddEntry(catalog, who, action, studyId, what));

    /// <summary>Adds an entry for someone who is not signed in, or for what the lab does by itself.</summary>
    public static void Audit(this CatalogContext catalog, string who, AuditAction action, int? studyId, string what) =>
        AddEntry(catalog, who, action, studyId, what);

    /// <summary>Returns the action to log when something is saved.</summary>
    public static AuditAction SavedAs(bool isNew) => isNew ? AuditAction.Created : AuditAction.Changed;

    private static async Task StoreAsync(LabFolder folder, Action<CatalogContext> addEntry)
    {
        try
        {
            await using var catalog = folder.OpenCatalog();
            addEntry(catalog);
            await catalog.SaveChangesAsync();
        }
        catch (DbUpdateException error)
        {
            throw DiskFaults.Explain("The audit log cannot be written", error);
        }
    }

    // A verb may be saving data from a full disk or a damaged lab, so a missing entry must not stop it.
    private static async Task AuditOrNotifyAsync(
        LabFolder folder,
        CommandLineCaller caller,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        if (!await folder.IsCurrentAsync())
        {
            caller.Notify("This is not in the audit log, since the catalog is damaged or of another version.");
            return;
        }

        try
        {
            await folder.AuditAsync(caller.Name, action, studyId, what);
        }
        catch (DiskException error)
        {
            caller.Notify(error.Message);
        }
    }

    private static AuditEntry AddEntry(
        CatalogContext catalog,
        string who,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        var entry = new AuditEntry
        {
            Utc = DateTime.UtcNow,
            Who = who,
            Action = action,
            StudyId = studyId,
            What = char.ToUpperInvariant(what[0]) + what[1..],
        };
        catalog.AuditEntries.Add(entry);
        return entry;
    }
}
