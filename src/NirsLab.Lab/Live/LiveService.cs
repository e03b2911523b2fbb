using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;

namespace NirsLab.Lab.Live;

/// <summary>
/// Lets users start, watch and control what runs on a rig. A live session belongs to its subject's study, and only that
/// study's members reach it.
/// </summary>
public sealed class LiveService(
    LabFolder folder,
    RigService rigs,
    LivePlanner planner,
    SessionService sessions,
    AcquisitionService acquisition,
    LiveAudit audit
)
{
    private readonly ConditionalWeakTable<LiveSession, LiveSessionSetup> _setups = [];

    /// <summary>
    /// Returns the rig's current or last live session, or null if it has none that the caller may see.
    /// </summary>
    public async Task<LiveSession?> VisibleSessionAsync(Caller caller, int rigId)
    {
        var live = acquisition.SessionOn(rigId);
        return live is not null && await CanSeeAsync(caller, live) ? live : null;
    }

    /// <summary>Starts showing the rig's signals, without a protocol and without storing anything.</summary>
    public async Task<LiveSession> PreviewAsync(Caller caller, LiveSessionSetup setup)
    {
        var rig = await RequireRigAsync(caller, setup.RigId);
        var plan = await planner.PlanAsync(caller, rig, setup with { ProtocolId = null });
        var preview = await acquisition.PreviewAsync(plan);
        _setups.Add(preview, setup);
        return preview;
    }

    /// <summary>Starts a session that is stored.</summary>
    public async Task<LiveSession> RecordAsync(Caller caller, LiveSessionSetup setup)
    {
        var rig = await RequireRigAsync(caller, setup.RigId);
        var plan = await planner.PlanAsync(caller, rig, setup);
        FeedbackMeaning.Require(plan);
        var live = await acquisition.RecordAsync(plan);
        _setups.Add(live, setup);

        var detail = live.Plan.Protocol is { } protocol ? $", with {protocol.Name}" : "";
        await audit.NoteAsync(caller, AuditAction.Started, live, detail);
        audit.WatchForEnd(live);
        return live;
    }

    /// <summary>Ends a session or preview.</summary>
    /// <param name="aborts">
    /// Whether the session is labelled as not fit for analysis. Its data are kept either way.
    /// </param>
    public async Task EndAsync(Caller caller, LiveSession live, bool aborts)
    {
        await ControlAsync(caller, live, aborts ? live.AbortAsync : live.StopAsync);
        if (!live.IsPreview)
        {
            await audit.NoteAsync(caller, AuditAction.Stopped, live, aborts ? ", as aborted" : "");
        }
    }

    /// <summary>Stores a script's marker in a running session, and returns it with its onset.</summary>
    /// <param name="timeSinceArrival">
    /// Tells how long ago the request came in, so that the checks here do not delay the marker.
    /// </param>
    public async Task<Marker> PostMarkerAsync(
        Caller caller,
        string sessionId,
        string label,
        double durationSeconds,
        Func<TimeSpan> timeSinceArrival
    )
    {
        var live = acquisition.Sessions().FirstOrDefault(candidate => candidate.SessionId == sessionId);
        if (live is not null && await CanSeeAsync(caller, live))
        {
            var marker = live.PostMarker(caller.AsLiveSessionOperator(), label, durationSeconds, timeSinceArrival());

            // The label is typed text, which a withdrawal could not take out of the log.
            await audit.NoteAsync(caller, AuditAction.Changed, live, $": marker posted at {marker.OnsetSeconds:0.0} s");
            return marker;
        }

        // This refuses a session that does not exist or is another study's, before anything is said about it.
        await sessions.GetAsync(caller, sessionId);
        throw new InputException(
            "This session is not running on this server. "
                + "Events can be added to a finished one from a table, on its review page."
        );
    }

    /// <summary>
    /// Returns what the operator had chosen, so that a reloaded page does not fall back to another protocol.
    /// </summary>
    public LiveSessionSetup? SetupOf(LiveSession? live) =>
        live is not null && _setups.TryGetValue(live, out var setup) ? setup : null;

    /// <summary>
    /// Applies a control, such as pause or stop, if the caller may. It takes the session and not its rig, so that the
    /// control cannot reach a newer session on that rig.
    /// </summary>
    public async Task ControlAsync(Caller caller, LiveSession live, Func<Person, Task> control)
    {
        var person = caller.AsLiveSessionOperator();
        if (!await CanSeeAsync(caller, live))
        {
            throw new NotFoundException("run");
        }

        await control(person);
    }

    /// <summary>
    /// Ends a preview that was left running. It stores nothing, so any operator may end it, even if it belongs to
    /// another study.
    /// </summary>
    public async Task EndPreviewAsync(Caller caller, int rigId)
    {
        var person = caller.AsLiveSessionOperator();
        if (acquisition.SessionOn(rigId) is { IsPreview: true, HasEnded: false } preview)
        {
            preview.TakeOver(person);
            await preview.StopAsync(person);
        }
    }

    /// <summary>Returns a rig to an operator, unless another study is using it.</summary>
    public async Task<Rig> RequireRigAsync(Caller caller, int rigId)
    {
        caller.RequireOperator();
        if (acquisition.SessionOn(rigId) is { HasEnded: false } live && !await CanSeeAsync(caller, live))
        {
            throw new InputException("Another study is using this rig.");
        }

        return await rigs.GetAsync(rigId);
    }

    private async Task<bool> CanSeeAsync(Caller caller, LiveSession live)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.StudiesOf(caller).AnyAsync(study => study.Id == live.Plan.StudyId);
    }
}
