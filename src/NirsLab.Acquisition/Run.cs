using Microsoft.Extensions.Logging;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;
using NirsLab.Acquisition.Publishing;
using NirsLab.Devices;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>One preview or recorded session, from its first sample to its end. Its controls and its signal check are in the files beside this one.</summary>
public sealed partial class Run
{
    // Counted in ticks that really ran, so that a stall of this computer is not taken for a device that has nothing more.
    private const int QuietTicksAtEnd = 60;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan DevicePatience = TimeSpan.FromSeconds(0.9);
    private static readonly TimeSpan ProcessorPatience = TimeSpan.FromSeconds(10);

    // Lets the screen have its programme before second 0, so that the first cue is on time too.
    private static readonly TimeSpan ScreenCountdown = TimeSpan.FromSeconds(0.5);

    private readonly DeviceSet _devices;
    private readonly Recorder? _recorder;
    private readonly Processor _processor;
    private readonly Conductor? _conductor;
    private readonly LiveFeedback? _feedback;
    private readonly TimeProvider _time;
    private readonly SessionClock _clock;
    private readonly Journal _journal;
    private readonly AlarmBoard _alarms;
    private readonly Intake _intake;
    private readonly DevicePump[] _pumps;
    private readonly TaskCompletionSource<SessionState> _ending = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly TaskCompletionSource _hurry = new();
    private double? _endedSeconds;
    private SessionState? _outcome;

    internal Run(
        RunPlan plan,
        DeviceSet devices,
        ProcessingChain chain,
        Recorder? recorder,
        ScreenLink? screen,
        TimeProvider time,
        ILogger logger,
        Run? previous = null,
        LslPublisher? publisher = null
    )
    {
        Plan = plan;
        Controller = plan.Operator;
        _devices = devices;
        _recorder = recorder;
        _time = time;
        _clock = new SessionClock(
            time,
            plan.Speed,
            recorder is not null && screen?.IsConnected == true ? ScreenCountdown : TimeSpan.Zero
        );
        _journal = new Journal(recorder);
        _alarms = new AlarmBoard(_journal, _clock, logger);
        _processor = new Processor(chain, devices, recorder, _journal, _alarms, (after, until) =>
            _conductor?.CuesIn(after, until) ?? []
        );
        KeepOverridesOf(previous);
        _conductor = recorder is null ? null : Conductor.For(plan, devices, screen, _journal, _alarms, _clock);
        _feedback = plan.Feedback is null
            ? null
            : new LiveFeedback(
                chain.StartFeedback(plan.Feedback, devices, CuesUntil),
                _processor,
                recorder!,
                screen,
                _alarms
            );
        Publish(publisher, screen);
        Feed = new LiveFeed(devices, _processor, StartModel(), _journal, () => Seconds, () => HasEnded);
        _intake = new Intake(devices.Streams, recorder, _processor, Feed, _journal, _clock);
        _pumps =
        [
            .. devices.Devices.Select(
                (device, index) => new DevicePump(device, devices.FirstStreamOf(index), _intake, _alarms, time)
            ),
        ];
        Completion = RunAsync();
    }

    public Guid Id { get; } = Guid.NewGuid();

    internal RunPlan Plan { get; }

    internal LiveFeed Feed { get; }

    /// <summary>What the devices showed as they were opened.</summary>
    public IReadOnlyList<string> Warnings => _devices.Warnings;

    public bool IsPreview => _recorder is null;

    public string? SessionId => _recorder?.SessionId;

    /// <summary>Completes once everything is stored and closed. It never fails: trouble is in the alarms.</summary>
    public Task Completion { get; }

    public bool HasEnded => Completion?.IsCompleted == true;

    private double Seconds => _endedSeconds ?? Math.Min(_clock.NowSeconds, EndSeconds());

    private IEnumerable<DevicePump> SignalPumps => _pumps.Where(pump => pump.HasSignals);

    private RunPhase Phase
    {
        get
        {
            if (HasEnded)
            {
                return RunPhase.Ended;
            }

            if (_recorder?.Trouble is not null)
            {
                return RunPhase.NotStoring;
            }

            if (_ending.Task.IsCompleted)
            {
                return RunPhase.Ending;
            }

            if (_recorder is null)
            {
                return RunPhase.Preview;
            }

            if (!_recorder.FirstSamplesStored.IsCompleted)
            {
                return RunPhase.Starting;
            }

            return SignalPumps.All(pump => pump.IsSilent) ? RunPhase.NoSamples : RunPhase.Recording;
        }
    }

    internal RunStatus Status() =>
        new(Phase, _outcome, Seconds, Controller, _intake.Status(), _alarms.Messages(), _conductor?.Progress(Seconds));

    internal IReadOnlyList<SessionEvent> Events() => _journal.Events();

    /// <summary>True once the first samples are on disk; false if the run ends before that.</summary>
    internal async Task<bool> WaitForStoredSamplesAsync()
    {
        await Task.WhenAny(_recorder?.FirstSamplesStored ?? Completion, Completion);
        return _recorder?.FirstSamplesStored.IsCompleted == true;
    }

    private IReadOnlyList<Marker> CuesUntil(double seconds) =>
        [.. _conductor?.CuesIn(double.NegativeInfinity, seconds) ?? []];

    private double EndSeconds() =>
        Math.Min(
            Plan.LimitSeconds + Math.Min(0, _intake.FirstSeconds ?? 0) ?? double.PositiveInfinity,
            _conductor?.EndSeconds ?? double.PositiveInfinity
        );

    private async Task RunAsync()
    {
        using var stopDevices = new CancellationTokenSource();
        var context = new DeviceContext(_clock, Plan.Seed, seconds => _conductor?.TaskAt(seconds))
        {
            PatienceSeconds = Plan.PatienceSeconds,
        };
        foreach (var pump in _pumps)
        {
            pump.Start(context, EndSeconds, stopDevices.Token);
        }

        await GuardAsync("The session failed", TickUntilEndAsync);

        // Changes the state only if ticking failed; otherwise it waits for a control that is still writing.
        End(SessionState.Interrupted);
        _endedSeconds = Seconds;
        var cuesClosed = GuardAsync("The cues were not closed", () =>
            _conductor?.FinishAsync(Seconds, _hurry.Task) ?? Task.CompletedTask
        );
        await GuardAsync("A device did not stop", async () =>
        {
            var stopped = Task.WhenAll(_pumps.Select(pump => pump.Completion).Append(stopDevices.CancelAsync()));
            await Task.WhenAny(stopped, Task.Delay(DevicePatience));
            await _devices.DisposeAsync().AsTask().WaitAsync(DevicePatience);
        });
        _pumps.Except(SignalPumps).ToList().ForEach(pump => pump.WatchForSilence(isAtEnd: true));
        await GuardAsync("Processing did not finish", () => _processor.FinishAsync().WaitAsync(ProcessorPatience));
        await cuesClosed;
        if (_recorder is not null)
        {
            await CloseAsync(_recorder);
        }
    }

    private async Task CloseAsync(Recorder recorder)
    {
        _outcome = SessionState.Interrupted;
        var closed = GuardAsync("The session was not closed", async () =>
            _outcome = await recorder.FinishAsync(await _ending.Task, _hurry.Task)
        );
        while (await Task.WhenAny(closed, Task.Delay(TickInterval)) != closed)
        {
            _alarms.Set(recorder, recorder.Trouble);
        }

        _alarms.Set(
            recorder,
            recorder.Trouble is null
                ? null
                : $"The last {Seconds - recorder.StoredSeconds:0.0} s could not be stored, and are lost. What came before is safe."
        );
    }

    private async Task TickUntilEndAsync()
    {
        var allPumps = Task.WhenAll(SignalPumps.Select(pump => pump.Completion));
        var quietTicks = 0;
        var blocks = 0L;
        while (!_ending.Task.IsCompleted)
        {
            await Task.WhenAny(_ending.Task, allPumps, Task.Delay(TickInterval, _time));
            _conductor?.Tick(Seconds);
            Array.ForEach(_pumps, pump => pump.WatchForSilence());
            if (_recorder is not null)
            {
                _alarms.Set(_recorder, _recorder.Trouble);
            }

            var isQuiet = blocks == (blocks = _pumps.Sum(pump => pump.Blocks));
            quietTicks = isQuiet && _clock.NowSeconds >= EndSeconds() ? quietTicks + 1 : 0;
            if (SignalPumps.All(pump => pump.Failed))
            {
                End(SessionState.Interrupted);
            }
            else if (allPumps.IsCompleted || quietTicks >= QuietTicksAtEnd)
            {
                End(SessionState.Completed);
            }
        }
    }

    /// <summary>No step of ending may keep the later ones from running.</summary>
    private async Task GuardAsync(string what, Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception error)
        {
            _alarms.Raise(what, $"{what}: {error.Message}", error);
        }
    }
}
