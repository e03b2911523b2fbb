using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Revisions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Rigs;

/// <summary>Names a part of a rig that shapes what its sessions record.</summary>
internal enum RigPart
{
    Devices,
    Montage,
    Pipeline,
}

/// <summary>
/// Tells a study what has been changed on a rig since its last session there. All studies share the rigs, so another
/// study's operator may have done it. The changes are kept in the audit log.
/// </summary>
public sealed class RigChanges(LabFolder folder, SessionStore store, PipelineService pipelines)
{
    /// <summary>Returns a sentence for each part that has been changed, which says by whom.</summary>
    public async Task<List<string>> SinceLastSessionAsync(Caller caller, Rig rig, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var lastSession = await catalog
            .SessionsOf(caller)
            .Where(session => session.StudyId == studyId && session.RigId == rig.Id && session.ReplayOfId == null)
            .OrderByDescending(session => session.StartedUtc)
            .FirstOrDefaultAsync();
        if (lastSession is null)
        {
            return [];
        }

        var sentences = new List<string>();
        foreach (var part in Enum.GetValues<RigPart>())
        {
            var text = EntryText(rig, part);
            var authors = await catalog
                .AuditEntries.Where(entry => entry.Utc > lastSession.StartedUtc && entry.What == text)
                .Select(entry => entry.Who)
                .Distinct()
                .ToListAsync();
            if (authors.Count == 0 || (part == RigPart.Pipeline && await HasPipelineOfAsync(rig, lastSession)))
            {
                continue;
            }

            var who = string.Join(" and ", authors);
            sentences.Add($"{who} changed this rig's {NameOf(part)} since this study's last session on it.");
        }

        return sentences;
    }

    /// <summary>Notes a change that is saved with the catalog's other changes.</summary>
    internal static void Note(CatalogContext catalog, Caller caller, Rig rig, RigPart part) =>
        catalog.Audit(caller, AuditAction.Changed, null, EntryText(rig, part));

    /// <summary>Notes a change to a montage or pipeline for each of the rigs that use it.</summary>
    internal static async Task NoteForAllAsync(
        CatalogContext catalog,
        Caller caller,
        IQueryable<Rig> rigs,
        RigPart part
    )
    {
        foreach (var rig in await rigs.ToListAsync())
        {
            catalog.RaiseRevision(caller, rig);
            Note(catalog, caller, rig, part);
        }
    }

    // Entries are found again by this text, so it holds the rig's id, which outlasts a change of name.
    private static string EntryText(Rig rig, RigPart part) => $"The {NameOf(part)} of rig no. {rig.Id}";

    private static string NameOf(RigPart part) => part.ToString().ToLowerInvariant();

    /// <summary>Returns whether the rig runs the pipeline that a session ran, as after a change was undone.</summary>
    private async Task<bool> HasPipelineOfAsync(Rig rig, Session session)
    {
        var pipeline = await pipelines.LatestAsync(rig.PipelineName);
        return store.TryReadHeader(session) is { } header && header.PipelineName == pipeline?.Name;
    }
}
