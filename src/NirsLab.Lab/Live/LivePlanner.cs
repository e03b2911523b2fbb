using NirsLab.Acquisition;
using NirsLab.Acquisition.Publishing;
using NirsLab.Devices.Replay;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Revisions;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Live;

/// <summary>
/// Turns an operator's choices into the plan that acquisition runs, and refuses those that do not go together.
/// </summary>
public sealed class LivePlanner(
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
    /// <summary>Returns what the list of sessions calls a replay of this session.</summary>
    public static string ReplayName(Session original)
    {
        var isImport = original.Source.StartsWith(ImportService.SourcePrefix, StringComparison.Ordinal);
        var name = isImport ? original.Source[ImportService.SourcePrefix.Length..] : $"session {original.Id}";
        return $"Replay of {name}";
    }

    /// <summary>
    /// Makes the plan, and stores nothing. The protocol is frozen, and the subject's number and arm are stored, only
    /// when the session is listed, so a start that is refused leaves no trace.
    /// </summary>
    public async Task<LiveSessionPlan> PlanAsync(Caller caller, Rig rig, LiveSessionSetup setup)
    {
        RequireRevision(rig, setup.RigRevision ?? rig.Revision);
        var subject = await RequireSubjectAsync(caller, setup);
        subject.RequireConsent();
        acquisition.RequireFree(rig.Id, caller.AsLiveSessionOperator());

        var decoder = await DecoderOfAsync(caller, setup, subject);
        var frozen = setup.ProtocolId is { } protocolId
            ? await protocols.PlanAsync(caller, protocolId, subject, setup.ProtocolRevision)
            : null;
        var feedback = await FeedbackOfAsync(setup, frozen?.Design, subject, hasDecoder: decoder is not null);
        var scope = await rigs.ScopeAsync();
        var devices = rig.Devices().Select(device => device.FittedToRig(rig, scope)).ToList();
        var plan = new LiveSessionPlan(devices, caller.AsLiveSessionOperator())
        {
            Publishing = rig.PublishesLsl ? new LslPublishing($"NirsLab {rig.Name}", scope) : null,
            AcceptsWarnings = setup.AcceptsWarnings,
            RigId = rig.Id,
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            Protocol = frozen?.Design,
            SavedAs = frozen is null ? null : (frozen.Saved.Id, frozen.Saved.Version),
            Participant = frozen?.Participant ?? 1,
            SimulatesAnswers = frozen is not null && setup.SimulatesAnswers,
            Pipeline = await pipelines.LatestAsync(rig.PipelineName),
            Decoder = decoder,
            Feedback = feedback,
            AgeYears = subject.AgeIn(DateTime.UtcNow),
            Speed = setup.Speed,
            Seed = setup.Seed ?? LiveSessionPlan.NewSeed(),
            Commit = catalog => SettleAsync(catalog, rig, subject, frozen, feedback),
        };
        if (setup.ReplayId is null)
        {
            return plan;
        }

        return await AsReplayAsync(plan, await sessions.GetAsync(caller, setup.ReplayId));
    }

    private static bool LearnedFrom(SavedDecoder decoder, string sessionId) =>
        decoder.TrainedOn.Exists(session => session.Id == sessionId || session.ReplayOfId == sessionId);

    private static void RequireRevision(Rig rig, int seenRevision)
    {
        if (rig.Revision != seenRevision)
        {
            throw new StaleException(
                "This rig",
                rig.RevisedBy,
                [],
                "Nothing has started. Check its devices, montage and pipeline, and try again."
            );
        }
    }

    /// <summary>Checks again what may have changed while the devices opened, and stores what a start settles.</summary>
    private async Task SettleAsync(
        CatalogContext catalog,
        Rig rig,
        Subject subject,
        FrozenProtocol? protocol,
        FeedbackPlan? feedback
    )
    {
        var rigNow = await catalog.Rigs.RequireAsync(row => row.Id == rig.Id, "rig");
        RequireRevision(rigNow, rig.Revision);
        var subjectNow = await catalog.Subjects.RequireAsync(row => row.Id == subject.Id, "subject");
        subjectNow.RequireConsent();

        if (protocol is not null)
        {
            await ProtocolService.SettleAsync(catalog, protocol, subject);
        }

        if (feedback is not null)
        {
            await arms.SettleAsync(catalog, feedback, subject);
        }
    }

    private async Task<Subject> RequireSubjectAsync(Caller caller, LiveSessionSetup setup)
    {
        var subjectId = setup.SubjectId ?? throw new InputException("Choose a subject first.");
        await using var catalog = folder.OpenCatalog();
        return await catalog.RequireSubjectAsync(caller, subjectId);
    }

    private async Task<DecoderSetup?> DecoderOfAsync(Caller caller, LiveSessionSetup setup, Subject subject)
    {
        if (setup.DecoderId is not { } decoderId)
        {
            return null;
        }

        var saved = await decoders.GetAsync(caller, decoderId);
        if (saved.StudyId != subject.StudyId)
        {
            throw new InputException("The decoder belongs to another study than this subject.");
        }

        double? stepSeconds = setup.Slides ? LiveSessionSetup.SlidingStepSeconds : null;
        return new DecoderSetup(saved.Name, saved.Decoder(), stepSeconds)
        {
            IsOnTrainingData = setup.ReplayId is not null && LearnedFrom(saved, setup.ReplayId),
        };
    }

    private async Task<FeedbackPlan?> FeedbackOfAsync(
        LiveSessionSetup setup,
        Protocol? protocol,
        Subject subject,
        bool hasDecoder
    )
    {
        if (protocol?.Feedback is { } design)
        {
            return await arms.PlanAsync(design, subject, hasDecoder);
        }

        if (setup.ReplayId is not null && setup.ReplayFeedback is { } display)
        {
            var feedback = new FeedbackSetup(new FeedbackDesign(display));
            return new FeedbackPlan(feedback);
        }

        return null;
    }

    private async Task<LiveSessionPlan> AsReplayAsync(LiveSessionPlan plan, Session original)
    {
        if (original.StudyId != plan.StudyId)
        {
            throw new InputException("The session to replay belongs to another study than this subject.");
        }

        var recording = await Task.Run(() => SessionExport.RecordingOf(store, original));
        return plan with
        {
            Devices = [new OpenRecordingSettings(recording)],
            SourceName = ReplayName(original),
            ReplayOfId = original.Id,
            AgeYears = original.Subject?.AgeIn(original.StartedUtc),
        };
    }
}
