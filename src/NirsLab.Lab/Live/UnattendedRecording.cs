using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Audit;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Live;

/// <summary>Records a session with no rig, study or browser, as the record verb does.</summary>
public sealed class UnattendedRecording(LabFolder folder, AcquisitionService acquisition, SessionStore store)
{
    private static readonly TimeSpan AlarmInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Who the session's events name as its operator.</summary>
    public static Person Operator { get; } = new("command-line", "Command line");

    /// <summary>
    /// Records into a prepared folder until the plan or a device ends the session, and returns the session's id.
    /// </summary>
    /// <param name="stop">Ends the session early, as an operator's Stop does.</param>
    public async Task<string> RecordAsync(CommandLineCaller caller, LiveSessionPlan plan, CancellationToken stop)
    {
        // The catalog's first use is slow, and must not fall where an instrument's samples are waiting in memory.
        await acquisition.StartAsync(CancellationToken.None);
        new DiskReserve(folder).TakeIfPossible();
        var live = await acquisition.RecordAsync(plan);
        foreach (var notice in live.Feed.Notices)
        {
            caller.Notify($"Notice: {notice}");
        }

        await using var stopping = stop.Register(() => BeginStopping(live));
        var reportingAlarms = ReportAlarmsAsync(caller, live);
        var hasStoredSamples = await live.WaitForStoredSamplesAsync();
        if (hasStoredSamples)
        {
            caller.Notify($"Recording session {live.SessionId}. Ctrl+C stops it.");
        }

        await folder.AuditAsync(caller, AuditAction.Started, null, $"Session {live.SessionId}");
        await reportingAlarms;
        await ReportMissingAsync(caller, live);
        if (!hasStoredSamples)
        {
            throw new InputException($"Session {live.SessionId} ended before any sample was stored.");
        }

        if (live.Status().Outcome != SessionState.Completed)
        {
            throw new InputException($"Session {live.SessionId} was interrupted. What was stored can be exported.");
        }

        return live.SessionId!;
    }

    /// <summary>Tells the caller of each new alarm, and completes when the session has ended.</summary>
    private static async Task ReportAlarmsAsync(CommandLineCaller caller, LiveSession live)
    {
        var reportedIds = new HashSet<Guid>();
        var hasEnded = false;
        while (!hasEnded)
        {
            await Task.WhenAny(live.Completion, Task.Delay(AlarmInterval));
            hasEnded = live.Completion.IsCompleted;
            foreach (var alarm in live.Events().OfType<AlarmEvent>())
            {
                if (reportedIds.Add(alarm.Id))
                {
                    caller.Notify($"Alarm at {alarm.OnsetSeconds:0.0} s: {alarm.Message}");
                }
            }
        }
    }

    private async Task ReportMissingAsync(CommandLineCaller caller, LiveSession live)
    {
        var stored = await store.ListAsync(catalog => catalog.Sessions.Where(session => session.Id == live.SessionId));
        if (stored is [{ MissingSeconds: > 0 } session])
        {
            using var reader = store.Open(session);
            caller.Notify(reader.Missing().Describe()!);
        }
    }

    // Nothing is awaited here, since RecordAsync is waiting for the session's end already.
    private void BeginStopping(LiveSession live)
    {
        try
        {
            _ = live.StopAsync(Operator);
        }
        catch (InputException)
        {
            // The session was ending already.
        }

        // Stopping the service also ends the attempts to write to a disk that stays full.
        _ = acquisition.StopAsync(CancellationToken.None);
    }
}
