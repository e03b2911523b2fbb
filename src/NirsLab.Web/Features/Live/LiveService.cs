using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Publishing;
using NirsLab.Devices.Replay;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Api;
using NirsLab.Web.Cli;
using NirsLab.Web.Features.Decoders;
using NirsLab.Web.Features.Feedback;
using NirsLab.Web.Features.Imports;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Features.Live;

/// <param name="ReplayId">The session to replay in place of the rig's own devices.</param>
/// <param name="Seed">Null for a new one.</param>
internal sealed record RunSetup(
    int RigId,
    int? SubjectId,
    string? ReplayId = null,
    int? ProtocolId = null,
    double Speed = 1,
    int? Seed = null,
    bool SimulatesAnswers = false
)
{
    public const double SlidingStepSeconds = 0.5;

    public int? DecoderId { get; init; }

    /// <summary>Whether the decoder decides on a sliding window, besides on each trial.</summary>
    public bool Slides { get; init; } = true;

    public bool AcceptsWarnings { get; init; }

    /// <summary>A display for a replay, which has no protocol to name one.</summary>
    public FeedbackDisplay? ReplayFeedback { get; init; }
}

/// <summary>The way from a user to a rig's run, which belongs to its subject's study.</summary>
internal sealed class LiveService(
    LabFolder folder,
    RigService rigs,
    ProtocolService protocols,
    PipelineService pipelines,
    DecoderService decoders,
    ArmService arms,
    SessionService sessions,
    SessionStore store,
    AcquisitionService acquisition
)
{
    private readonly ConditionalWeakTable<Run, RunSetup> _setups = [];

    public static string ReplayName(Session source) =>
        $"Replay of {(source.Source.StartsWith(ImportService.SourcePrefix, StringComparison.Ordinal) ? source.Source[ImportService.SourcePrefix.Length..] : $"session {source.Id}")}";

    /// <summary>The rig's current or last run, if the caller is a member of its study.</summary>
    public async Task<Run?> VisibleRunAsync(Caller caller, int rigId) =>
        acquisition.RunOn(rigId) is { } run && await CanSeeAsync(caller, run) ? run : null;

    public async Task<Run> PreviewAsync(Caller caller, RunSetup setup) =>
        Remembering(setup, await acquisition.PreviewAsync(await PlanAsync(caller, setup with { ProtocolId = null })));

    public async Task<Run> RecordAsync(Caller caller, RunSetup setup)
    {
        var run = Remembering(setup, await acquisition.RecordAsync(await PlanAsync(caller, setup)));
        await AuditAsync(
            caller,
            AuditAction.Started,
            run,
            run.Plan.Protocol is { } protocol ? $", with {protocol.Name}" : ""
        );
        return run;
    }

    public async Task EndAsync(Caller caller, Run run, bool aborts)
    {
        await ControlAsync(caller, run, aborts ? run.AbortAsync : run.StopAsync);
        if (!run.IsPreview)
        {
            await AuditAsync(caller, AuditAction.Stopped, run, aborts ? ", as aborted" : "");
        }
    }

    public async Task<Marker> PostMarkerAsync(
        Caller caller,
        string sessionId,
        string label,
        double durationSeconds,
        RequestArrival arrival
    )
    {
        if (
            acquisition.Runs().FirstOrDefault(run => run.SessionId == sessionId) is { } run
            && await CanSeeAsync(caller, run)
        )
        {
            return run.PostMarker(caller.AsOperator(), label, durationSeconds, arrival.Elapsed);
        }

        await sessions.GetAsync(caller, sessionId);
        throw new InputException(
            "This session is not running on this server. Events can be added to a finished one from a table, on its review page."
        );
    }

    /// <summary>What the operator had chosen, so that a reloaded page does not fall back to another protocol.</summary>
    public RunSetup? SetupOf(Run? run) => run is not null && _setups.TryGetValue(run, out var setup) ? setup : null;

    /// <summary>Acts on the run that the caller was looking at, never on one that has replaced it meanwhile.</summary>
    public async Task ControlAsync(Caller caller, Run run, Func<Person, Task> control)
    {
        var person = caller.AsOperator();
        if (!await CanSeeAsync(caller, run))
        {
            throw new NotFoundException("run");
        }

        await control(person);
    }

    /// <summary>A preview stores nothing, so any operator may end one that was left running, also another study's.</summary>
    public async Task EndPreviewAsync(Caller caller, int rigId)
    {
        var person = caller.AsOperator();
        if (acquisition.RunOn(rigId) is { IsPreview: true, HasEnded: false } preview)
        {
            preview.TakeOver(person);
            await preview.StopAsync(person);
        }
    }

    /// <summary>The rig, for an operator who is not keeping another study from it.</summary>
    public async Task<Rig> RequireRigAsync(Caller caller, int rigId)
    {
        caller.RequireOperator();
        if (acquisition.RunOn(rigId) is { HasEnded: false } run && !await CanSeeAsync(caller, run))
        {
            throw new InputException("Another study is using this rig.");
        }

        return await rigs.GetAsync(rigId);
    }

    private static DecoderUse DecoderFor(SavedDecoder saved, Subject subject, RunSetup setup)
    {
        if (saved.StudyId != subject.StudyId)
        {
            throw new InputException("The decoder belongs to another study than this subject.");
        }

        return new DecoderUse(saved.Name, saved.Decoder(), setup.Slides ? RunSetup.SlidingStepSeconds : null)
        {
            IsOnTrainingData =
                setup.ReplayId is { } source
                && saved.TrainedOn.Exists(session => session.Id == source || session.ReplayOfId == source),
        };
    }

    private Run Remembering(RunSetup setup, Run run)
    {
        _setups.Add(run, setup);
        return run;
    }

    private async Task AuditAsync(Caller caller, AuditAction action, Run run, string detail)
    {
        await using var catalog = folder.OpenCatalog();
        await folder.AuditAsync(
            caller,
            action,
            run.Plan.StudyId,
            SessionWording.Name(run.SessionId, await catalog.Subjects.FindAsync(run.Plan.SubjectId)) + detail
        );
    }

    private async Task<bool> CanSeeAsync(Caller caller, Run run)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.StudiesOf(caller).AnyAsync(study => study.Id == run.Plan.StudyId);
    }

    private async Task<RunPlan> PlanAsync(Caller caller, RunSetup setup)
    {
        var rig = await RequireRigAsync(caller, setup.RigId);
        await using var catalog = folder.OpenCatalog();
        if (setup.SubjectId is null)
        {
            throw new InputException("Choose a subject first.");
        }

        var subject = await catalog
            .SubjectsOf(caller)
            .RequireAsync(candidate => candidate.Id == setup.SubjectId, "subject");

        // Before the protocol is frozen and the subject numbered for a session that cannot start.
        subject.RequireConsent();
        acquisition.RequireFree(rig.Id, caller.AsOperator());
        var decoder = setup.DecoderId is { } decoderId
            ? DecoderFor(await decoders.GetAsync(caller, decoderId), subject, setup)
            : null;
        var use = setup.ProtocolId is { } protocolId ? await protocols.UseAsync(caller, protocolId, subject) : null;
        var scope = await rigs.ScopeAsync();
        var plan = new RunPlan([.. rig.Devices().Select(device => device.Fitted(rig, scope))], caller.AsOperator())
        {
            Publishing = rig.PublishesLsl ? new LslPublishing($"NirsLab {rig.Name}", scope) : null,
            AcceptsWarnings = setup.AcceptsWarnings,
            RigId = rig.Id,
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            Protocol = use?.Design,
            SavedAs = use is null ? null : (use.Saved.Id, use.Saved.Version),
            Participant = use?.Participant ?? 1,
            SimulatesAnswers = use is not null && setup.SimulatesAnswers,
            Pipeline = (await pipelines.ListAsync()).Find(saved => saved.Name == rig.PipelineName) is { } saved
                ? saved.Design() with
                {
                    Name = $"{saved.Name}, version {saved.Version}",
                }
                : null,
            Decoder = decoder,
            Feedback =
                use?.Design.Feedback is { } feedback ? await arms.PlanAsync(feedback, subject, decoder is not null)
                : setup is { ReplayId: not null, ReplayFeedback: { } display } ? new(new(new(display)))
                : null,
            AgeYears = subject.AgeIn(DateTime.UtcNow),
            Speed = setup.Speed,
            Seed = setup.Seed ?? RunPlan.NewSeed(),
        };
        return setup.ReplayId is null
            ? plan
            : await ReplayingAsync(plan, await sessions.GetAsync(caller, setup.ReplayId));
    }

    private async Task<RunPlan> ReplayingAsync(RunPlan plan, Session source)
    {
        if (source.StudyId != plan.StudyId)
        {
            throw new InputException("The session to replay belongs to another study than this subject.");
        }

        return plan with
        {
            Devices = [new OpenRecordingSettings(await Task.Run(() => SessionExport.RecordingOf(store, source)))],
            SourceName = ReplayName(source),
            ReplayOfId = source.Id,
            AgeYears = source.Subject?.AgeIn(source.StartedUtc),
        };
    }
}
