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

/// <summary>Owns every run, one per rig, so that closing a browser changes nothing.</summary>
internal sealed class AcquisitionService(SessionStore store, TimeProvider time, ILogger<AcquisitionService> logger)
    : IHostedService
{
    private const int NoRig = 0;
    private readonly ConcurrentDictionary<int, Bench> _benches = new();
    private volatile bool _stopping;

    public static string SoftwareVersion { get; } =
        typeof(AcquisitionService)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <summary>The rig's current run, or its last one if that has ended.</summary>
    public Run? RunOn(int rigId) => _benches.GetValueOrDefault(rigId)?.Run;

    /// <summary>Every rig's current or last run.</summary>
    public IEnumerable<Run> Runs() => _benches.Values.Select(bench => bench.Run).OfType<Run>();

    /// <summary>Lets go of runs whose signals may no longer be shown.</summary>
    public async Task ForgetAsync(Func<Run, bool> isErased)
    {
        foreach (var bench in _benches.Values.Where(bench => bench.Run is { } run && isErased(run)))
        {
            await bench.Turn.WaitAsync();
            try
            {
                if (bench.Run is { } run && isErased(run))
                {
                    await run.InterruptAsync("The subject has withdrawn.");
                    bench.Run = null;
                }
            }
            finally
            {
                bench.Turn.Release();
            }
        }
    }

    public ScreenLink ScreenOf(int rigId) => BenchOf(rigId).Screen;

    /// <summary>A rig is free for a person when nothing runs on it but their own preview.</summary>
    public void RequireFree(int rigId, Person person)
    {
        if (RunOn(rigId) is { HasEnded: false } current && !(current.IsPreview && current.Controller.Id == person.Id))
        {
            throw new InputException(
                $"This rig is already {(current.IsPreview ? "previewing" : "recording")}, and {current.Controller.Name} holds its controls."
            );
        }
    }

    /// <summary>Shows the signals, with no protocol and nothing stored.</summary>
    public Task<Run> PreviewAsync(RunPlan plan) =>
        LaunchAsync(plan with { Protocol = null, Feedback = null }, record: false);

    /// <summary>Starts a session. Devices and stages start afresh, so that nothing from a preview shapes it.</summary>
    public Task<Run> RecordAsync(RunPlan plan) => LaunchAsync(plan, record: true);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await store.RecoverAsync();
        await store.AdoptStraysAsync();
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        _stopping = true;
        return Task.WhenAll(
            _benches.Values.Select(async bench =>
            {
                await bench.Turn.WaitAsync(CancellationToken.None);
                try
                {
                    await (bench.Run?.InterruptAsync("The server was shut down.") ?? Task.CompletedTask);
                    bench.Publisher.Dispose();
                }
                finally
                {
                    bench.Turn.Release();
                }
            })
        );
    }

    private Bench BenchOf(int rigId) => _benches.GetOrAdd(rigId, _ => new Bench(time));

    private async Task<Run> LaunchAsync(RunPlan plan, bool record)
    {
        plan.Check();
        plan = plan with
        {
            Feedback = plan.Feedback
                ?? (plan.Protocol?.Feedback is { } design ? new(new(design with { Sham = ShamKind.None })) : null),
        };
        var bench = BenchOf(plan.RigId ?? NoRig);
        await bench.Turn.WaitAsync();
        try
        {
            if (_stopping)
            {
                throw new InputException("The server is shutting down.");
            }

            RequireFree(plan.RigId ?? NoRig, plan.Operator);
            await bench.Screen.LoadAsync(plan.Media);
            await (bench.Run?.InterruptAsync("The preview gave way to another run.") ?? Task.CompletedTask);
            return bench.Run = await OpenRunAsync(plan, record, plan.RigId is null ? null : bench.Screen);
        }
        finally
        {
            bench.Turn.Release();
        }
    }

    private async Task<Run> OpenRunAsync(RunPlan plan, bool record, ScreenLink? screen)
    {
        var devices = await DeviceSet.OpenAsync(plan.Devices);
        try
        {
            if (record && !plan.AcceptsWarnings && devices.Warnings.Count > 0)
            {
                throw new DeviceWarningException(devices.Warnings);
            }

            if (plan.Protocol is not null && devices.KnownMarkers is not null)
            {
                throw new InputException(
                    "A replay brings its own markers. It cannot run a protocol, whose cues its subject never saw."
                );
            }

            // Data that the default does not fit are still worth recording, with an alarm.
            var chain = new ProcessingChain(
                plan.Pipeline ?? PipelineDesign.Live,
                new SlopeDetector(),
                plan.AgeYears,
                plan.Decoder
            );
            if (plan.Pipeline is not null)
            {
                chain.Check(devices);
            }

            if (plan.Decoder is not null)
            {
                chain.CheckDecoder(
                    devices,
                    record
                        ? plan.Protocol?.Conditions.Select(condition => condition.Name)
                            ?? devices.KnownMarkers?.Select(marker => marker.Label)
                            ?? []
                        : null
                );
            }

            var recorder = record ? new Recorder(store, await CreateSessionAsync(plan, devices, chain)) : null;
            var bench = BenchOf(plan.RigId ?? NoRig);
            return new Run(plan, devices, chain, recorder, screen, time, logger, bench.Run, bench.Publisher);
        }
        catch
        {
            await devices.DisposeAsync();
            throw;
        }
    }

    private Task<SessionWriter> CreateSessionAsync(RunPlan plan, DeviceSet devices, ProcessingChain chain) =>
        store.CreateAsync(
            new Session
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
            },
            new SessionHeader(time.GetUtcNow().UtcDateTime, SoftwareVersion, devices.Streams, devices.Montage)
            {
                Devices = devices.Names,
                Notices = devices.Notices,
                Speed = plan.Speed,
                Seed = plan.Seed,
                Participant = plan.Participant,
                Protocol = plan.Protocol,
                Pipeline = chain.For(devices.Streams, ProcessingChain.OpticalIn(devices.Streams)),
                EegPipeline = chain.For(devices.Streams, ProcessingChain.EegIn(devices.Streams)),
                PipelineName = plan.Pipeline?.Name,
                AgeYears = plan.AgeYears,
                Decoder = plan.Decoder,
                Feedback =
                    plan.Feedback is { } feedback && chain.StartFeedback(feedback, devices, _ => []) is var run
                        ? feedback.Use with
                        {
                            FollowsDecoder = run.FollowsDecoder,
                            SiteNames = run.SiteNames,
                        }
                        : null,
                Detector = ProcessingChain.OpticalIn(devices.Streams) is null ? null : chain.Detector,
            }
        );

    private sealed class Bench(TimeProvider time)
    {
        public SemaphoreSlim Turn { get; } = new(1);

        public ScreenLink Screen { get; } = new(time);

        public LslPublisher Publisher { get; } = new();

        public Run? Run { get; set; }
    }
}
