using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Processing;
using NirsLab.Acquisition.Publishing;
using NirsLab.Analysis.Detectors;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>Owns every live session, one per rig, so that a session keeps running when a browser is closed.</summary>
public sealed partial class AcquisitionService(
    SessionStore store,
    TimeProvider time,
    ILogger<AcquisitionService> logger
) : IHostedService
{
    private const int NoRig = 0;
    private readonly ConcurrentDictionary<int, RigState> _rigs = new();
    private volatile bool _stopping;

    public static string SoftwareVersion { get; } =
        typeof(AcquisitionService)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <summary>Returns the rig's current session or preview, or its last one if that has ended.</summary>
    public LiveSession? SessionOn(int rigId) => _rigs.GetValueOrDefault(rigId)?.Session;

    /// <summary>Returns every rig's current or last session.</summary>
    public IEnumerable<LiveSession> Sessions() => _rigs.Values.Select(rig => rig.Session).OfType<LiveSession>();

    /// <summary>
    /// Ends the sessions of a withdrawn subject and drops them from memory, so that their signals are no longer shown.
    /// </summary>
    public async Task ForgetAsync(Func<LiveSession, bool> isErased)
    {
        bool HasErasedSession(RigState rig) => rig.Session is { } session && isErased(session);

        foreach (var rig in _rigs.Values.Where(HasErasedSession))
        {
            await rig.Gate.WaitAsync();
            try
            {
                // Another session may have started during the wait.
                if (HasErasedSession(rig))
                {
                    await rig.InterruptAsync("The subject has withdrawn.");
                    rig.Session = null;
                }
            }
            finally
            {
                rig.Gate.Release();
            }
        }
    }

    /// <summary>Returns the link to a rig's subject screen.</summary>
    public ScreenLink ScreenOf(int rigId) => StateOf(rigId).Screen;

    /// <summary>Throws unless the rig is idle or runs only this person's preview.</summary>
    public void RequireFree(int rigId, Person person)
    {
        if (SessionOn(rigId) is not { HasEnded: false } current)
        {
            return;
        }

        if (current.IsPreview && current.Controller.Id == person.Id)
        {
            return;
        }

        var activity = current.IsPreview ? "previewing" : "recording";
        throw new InputException($"This rig is already {activity}, and {current.Controller.Name} holds its controls.");
    }

    /// <summary>Starts a preview, which shows the signals with no protocol and nothing stored.</summary>
    public Task<LiveSession> PreviewAsync(LiveSessionPlan plan) =>
        LaunchAsync(plan with { Protocol = null, Feedback = null }, isRecorded: false);

    /// <summary>Starts a session. Devices and stages start afresh, so that nothing from a preview shapes it.</summary>
    public Task<LiveSession> RecordAsync(LiveSessionPlan plan) => LaunchAsync(plan, isRecorded: true);

    /// <summary>
    /// Recovers the sessions that a crash left open, and adopts session files that the catalog lacks.
    /// </summary>
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await store.RecoverAsync();
        await store.AddUnlistedFilesAsync();
    }

    /// <summary>Interrupts every session, and waits until each is stored.</summary>
    public Task StopAsync(CancellationToken cancellationToken)
    {
        _stopping = true;
        return Task.WhenAll(_rigs.Values.Select(ShutDownAsync));
    }

    private static async Task ShutDownAsync(RigState rig)
    {
        await rig.Gate.WaitAsync(CancellationToken.None);
        try
        {
            await rig.InterruptAsync("The server was shut down.");
            rig.Publisher.Dispose();
        }
        finally
        {
            rig.Gate.Release();
        }
    }

    /// <summary>
    /// Fills in the protocol's feedback, with any sham switched off, if the plan names no feedback itself.
    /// </summary>
    private static LiveSessionPlan WithDefaultFeedback(LiveSessionPlan plan)
    {
        if (plan.Feedback is not null || plan.Protocol?.Feedback is not { } design)
        {
            return plan;
        }

        var use = new FeedbackSetup(design with { Sham = ShamKind.None });
        return plan with { Feedback = new FeedbackPlan(use) };
    }

    private static void CheckDevices(LiveSessionPlan plan, DeviceSet devices, bool isRecorded)
    {
        if (isRecorded && !plan.AcceptsWarnings && devices.Warnings.Count > 0)
        {
            throw new DeviceWarningException(devices.Warnings);
        }

        if (plan.Protocol is not null && devices.KnownMarkers is not null)
        {
            throw new InputException(
                "A replay brings its own markers. It cannot run a protocol, whose cues its subject never saw."
            );
        }
    }

    private static ProcessingChain CheckedChain(LiveSessionPlan plan, DeviceSet devices, bool isRecorded)
    {
        var pipeline = plan.Pipeline ?? PipelineDesign.Live;
        var chain = new ProcessingChain(pipeline, new SlopeDetector(), plan.AgeYears, plan.Decoder);

        // Only a pipeline that the user chose is checked. If the default one does not fit, the session records anyway
        // and raises an alarm.
        if (plan.Pipeline is not null)
        {
            chain.Check(devices);
        }

        if (plan.Decoder is not null)
        {
            chain.CheckDecoder(devices, isRecorded ? plan.TrialLabels(devices) : null);
        }

        return chain;
    }

    /// <summary>Returns the feedback's settings as they are stored, with the signal that will drive it.</summary>
    private static FeedbackSetup? ResolveFeedback(LiveSessionPlan plan, DeviceSet devices, ProcessingChain chain)
    {
        if (plan.Feedback is null)
        {
            return null;
        }

        var feedback = chain.StartFeedback(plan.Feedback, devices, cuesUntil: _ => []);
        return plan.Feedback.Setup with { FollowsDecoder = feedback.FollowsDecoder, SiteNames = feedback.SiteNames };
    }

    private RigState StateOf(int rigId) => _rigs.GetOrAdd(rigId, _ => new RigState(time));

    private async Task<LiveSession> LaunchAsync(LiveSessionPlan plan, bool isRecorded)
    {
        plan.Check();
        plan = WithDefaultFeedback(plan);
        var rigId = plan.RigId ?? NoRig;
        var rig = StateOf(rigId);
        await rig.Gate.WaitAsync();
        try
        {
            if (_stopping)
            {
                throw new InputException("The server is shutting down.");
            }

            RequireFree(rigId, plan.Operator);
            await rig.Screen.LoadAsync(plan.Media);
            await rig.InterruptAsync("The preview gave way to another run.");
            rig.Session = await StartSessionAsync(plan, isRecorded, rig);
            return rig.Session;
        }
        catch (Exception error) when (error is not InputException)
        {
            LogStartFailed(logger, error, plan.RigId);
            throw;
        }
        finally
        {
            rig.Gate.Release();
        }
    }

    private async Task<LiveSession> StartSessionAsync(LiveSessionPlan plan, bool isRecorded, RigState rig)
    {
        var devices = await DeviceSet.OpenAsync(plan.Devices);
        SessionWriter? writer = null;
        try
        {
            CheckDevices(plan, devices, isRecorded);
            var chain = CheckedChain(plan, devices, isRecorded);
            Recorder? recorder = null;
            if (isRecorded)
            {
                writer = await CreateSessionFileAsync(plan, devices, chain);
                recorder = new Recorder(store, writer);
            }

            var screen = plan.RigId is null ? null : rig.Screen;
            var session = new LiveSession(plan, devices, chain, recorder, screen, time, logger);
            session.Start(previous: rig.Session, rig.Publisher);
            return session;
        }
        catch
        {
            await devices.DisposeAsync();
            if (writer is not null)
            {
                await store.FinishAsync(writer, SessionState.Interrupted);
            }

            throw;
        }
    }

    private Task<SessionWriter> CreateSessionFileAsync(LiveSessionPlan plan, DeviceSet devices, ProcessingChain chain)
    {
        var catalogEntry = new Session
        {
            StudyId = plan.StudyId,
            SubjectId = plan.SubjectId,
            RigId = plan.RigId,
            OperatorName = plan.Operator.Name,
            ProtocolName = plan.Protocol?.Name,
            ProtocolId = plan.SavedAs?.Id,
            ProtocolVersion = plan.SavedAs?.Version,
            Participant = plan.Protocol is null ? null : plan.Participant,
            ReplayOfId = plan.ReplayOfId,
            Source = plan.SourceName ?? string.Join(", ", devices.Names),
        };
        var opticalStream = ProcessingChain.OpticalIn(devices.Streams);
        var eegStream = ProcessingChain.EegIn(devices.Streams);
        var header = new SessionHeader(time.GetUtcNow().UtcDateTime, SoftwareVersion, devices.Streams, devices.Montage)
        {
            Devices = devices.Names,
            Notices = devices.Notices,
            Speed = plan.Speed,
            Seed = plan.Seed,
            Participant = plan.Participant,
            Protocol = plan.Protocol,
            Pipeline = chain.For(devices.Streams, opticalStream),
            EegPipeline = chain.For(devices.Streams, eegStream),
            PipelineName = plan.Pipeline?.Name,
            AgeYears = plan.AgeYears,
            Decoder = plan.Decoder,
            Feedback = ResolveFeedback(plan, devices, chain),
            Detector = opticalStream is null ? null : chain.Detector,
        };
        return store.CreateAsync(catalogEntry, header, plan.Commit);
    }

    [LoggerMessage(LogLevel.Error, "A session or preview could not start on rig {RigId}.")]
    private static partial void LogStartFailed(ILogger logger, Exception error, int? rigId);

    /// <summary>Holds what belongs to a rig and outlasts its sessions.</summary>
    private sealed class RigState(TimeProvider time)
    {
        /// <summary>This is held while the rig's session is replaced, so that two cannot start at once.</summary>
        public SemaphoreSlim Gate { get; } = new(1);

        public ScreenLink Screen { get; } = new(time);

        public LslPublisher Publisher { get; } = new();

        public LiveSession? Session { get; set; }

        public async Task InterruptAsync(string reason)
        {
            if (Session is not null)
            {
                await Session.InterruptAsync(reason);
            }
        }
    }
}
