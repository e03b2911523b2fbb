using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;

namespace NirsLab.Lab.Revisions;

/// <summary>Names a part of a rig that shapes what its sessions record.</summary>
internal enum RigPart
{
    Devices,
    Montage,
    Pipeline,
}

/// <summary>Keeps in the audit log who changed which part of a rig, so that the studies on it can be told.</summary>
internal static class RigChangeLog
{
    /// <summary>Notes a change that is saved with the catalog's other changes.</summary>
    public static void Note(CatalogContext catalog, Caller caller, Rig rig, RigPart part) =>
        catalog.Audit(caller, AuditAction.Changed, null, EntryText(rig, part));

    /// <summary>Notes a change to a montage or pipeline for each of the rigs that use it.</summary>
    public static async Task NoteForAllAsync(CatalogContext catalog, Caller caller, IQueryable<Rig> rigs, RigPart part)
    {
        foreach (var rig in await rigs.ToListAsync())
        {
            catalog.RaiseRevision(caller, rig);
            Note(catalog, caller, rig, part);
        }
    }

    // Entries are found again by this text, so it holds the rig's id, which outlasts a change of name.
    public static string EntryText(Rig rig, RigPart part) => $"The {NameOf(part)} of rig no. {rig.Id}";

    public static string NameOf(RigPart part) => part.ToString().ToLowerInvariant();
}
