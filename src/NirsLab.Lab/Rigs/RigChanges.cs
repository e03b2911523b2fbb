using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Revisions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Rigs;

/// <summary>
/// Tells a study what has been changed on a rig since its last session there. All studies share the rigs, so another
/// study's operator may have done it.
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
            var text = RigChangeLog.EntryText(rig, part);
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
            sentences.Add(
                $"{who} changed this rig's {RigChangeLog.NameOf(part)} since this study's last session on it."
            );
        }

        return sentences;
    }

    /// <summary>Returns whether the rig runs the pipeline that a session ran, as after a change was undone.</summary>
    private async Task<bool> HasPipelineOfAsync(Rig rig, Session session)
    {
        var pipeline = await pipelines.LatestAsync(rig.PipelineName);
        return store.TryReadHeader(session) is { } header && header.PipelineName == pipeline?.Name;
    }
}
