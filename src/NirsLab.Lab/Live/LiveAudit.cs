using System.Collections.Concurrent;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Sessions;

namespace NirsLab.Lab.Live;

/// <summary>
/// Puts what happens to live sessions in the audit log. It has happened by then, so a log that cannot be written
/// refuses nothing.
/// </summary>
public sealed class LiveAudit(LabFolder folder) : IAsyncDisposable
{
    // The key is a session's completion and not the session, whose signals must not be kept in memory.
    private readonly ConcurrentDictionary<Task, Task> _watches = new();

    /// <summary>Waits for the entries of the sessions that the server's shutdown has ended.</summary>
    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(_watches.Where(watch => watch.Key.IsCompleted).Select(watch => watch.Value));

    /// <param name="detail">The words that follow the session's name.</param>
    internal Task NoteAsync(Caller caller, AuditAction action, LiveSession live, string detail) =>
        folder.TryWriteAsync(async catalog =>
            catalog.Audit(caller, action, live.Plan.StudyId, await NameAsync(catalog, live) + detail)
        );

    /// <summary>Notes the session's end when it comes, unless an operator brings it about.</summary>
    internal void WatchForEnd(LiveSession live)
    {
        foreach (var finished in _watches.Where(watch => watch.Value.IsCompleted))
        {
            _watches.TryRemove(finished);
        }

        _watches[live.Completion] = NoteOwnEndAsync(live);
    }

    private static async Task<string> NameAsync(CatalogContext catalog, LiveSession live)
    {
        var subject = await catalog.Subjects.FindAsync(live.Plan.SubjectId);
        return SessionWording.Name(live.SessionId, subject);
    }

    private async Task NoteOwnEndAsync(LiveSession live)
    {
        await live.Completion;
        var controls = live.Events().OfType<ControlEvent>();
        if (controls.Any(control => control.Action is ControlAction.Stopped or ControlAction.Aborted))
        {
            return;
        }

        var detail = live.Status().Outcome == SessionState.Completed ? ", at its end" : ", as interrupted";
        await folder.TryWriteAsync(async catalog =>
            catalog.Audit(
                AuditEntry.Server,
                AuditAction.Stopped,
                live.Plan.StudyId,
                await NameAsync(catalog, live) + detail
            )
        );
    }
}
