using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Sessions;

/// <summary>Finds the session that a crash ended, which the restarted server no longer has in memory.</summary>
public static class InterruptedSessions
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(7);

    /// <summary>
    /// Returns a rig's latest session if it was interrupted in the last week and the caller may see it, or else null.
    /// </summary>
    public static async Task<Session?> LatestOnRigAsync(LabFolder folder, Caller caller, int rigId)
    {
        await using var catalog = folder.OpenCatalog();
        var latestId = await catalog
            .Sessions.Where(session => session.RigId == rigId)
            .OrderByDescending(session => session.StartedUtc)
            .Select(session => session.Id)
            .FirstOrDefaultAsync();
        var earliestUtc = DateTime.UtcNow - MaxAge;
        return await catalog
            .SessionsOf(caller)
            .AsNoTracking()
            .Include(session => session.Subject)
            .Where(session => session.State == SessionState.Interrupted && session.StartedUtc > earliestUtc)
            .SingleOrDefaultAsync(session => session.Id == latestId);
    }
}
