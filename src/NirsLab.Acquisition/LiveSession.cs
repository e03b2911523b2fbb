using Microsoft.Extensions.Logging;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;
using NirsLab.Acquisition.Publishing;
using NirsLab.Analysis.Events;
using NirsLab.Devices;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>
/// Runs one preview or recorded session, from its first sample to its end. The operator's controls and the signal views
/// are in the files beside this one.
/// </summary>
public sealed partial class LiveSession
{
    // The wait for a device's last samples is counted in ticks and not in seconds, so that a stall of this computer is
    // not mistaken for the end of the device's data.
    private const int QuietTicksAtEnd = 60;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan DeviceStopTimeout = TimeSpan.FromSeconds(0.9);

    // The countdown lets the screen have its programme before second 0, so that the first cue is on time too.
    private static readonly TimeSpan ScreenCountdown = TimeSpan.FromSeconds(0.5);

    private readonly DeviceSet _devices;
    private readonly Recorder? _recorder;
    private readonly Processor _processor;
    private readonly CueController? _cues;
    private readonly LiveFeedback? _feedback;
    private readonly LiveGlm? _glm;
    private readonly TimeProvider _time;
    private readonly SessionClock _clock;
    private readonly SessionEventLog _eventLog;
    private readonly AlarmBoard _alarms;
    private readonly SampleDispatcher _dispatcher;
    private readonly DevicePump[] _pumps;
    private readonly TaskCompletionSource<SessionState> _ending = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );

    // This completes when the session must close without waiting for a lost screen or a full disk.
    private readonly TaskCompletionSource _stopWaiting = new();
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ScreenLink? _screen;
    private readonly SessionLog _log;
    private double? _endedSeconds;
    private bool _hasEndedWithSignals;
    private SessionState? _outcome;

    /// <summary>Builds the session's parts and fixes its second 0. Nothing runs until <see cref="Start"/>.</summary>
    /// <param name="recorder">Stores the session. A preview has none.</param>
    internal LiveSession(
        LiveSessionPlan plan,
        DeviceSet devices,
        ProcessingChain chain,
        Recorder? recorder,
        ScreenLink? screen,
        TimeProvider time,
        ILogger logger
    )
    {
        Plan = plan;
        Controller = plan.Operator;
        _devices = devices;
        _recorder = recorder;
        _screen = screen;
        _time = time;
        _log = new SessionLog(logger, plan.RigId, recorder?.SessionId);

        var needsCountdown = recorder is not null && screen?.IsConnected == true;
        _clock = new SessionClock(time, plan.Speed, needsCountdown ? ScreenCountdown : TimeSpan.Zero);
        _eventLog = new SessionEventLog(recorder);
        _alarms = new AlarmBoard(_eventLog, _clock, _log);
        _processor = new Processor(chain, devices, recorder, _eventLog, _alarms, CuesIn);

        if (recorder is not null)
        {
            _cues = CueController.For(plan, devices, screen, _eventLog, _alarms, _clock);
        }

        if (plan.Feedback is not null)
        {
            var feedback = chain.StartFeedback(plan.Feedback, devices, CuesUntil);
            _feedback = new LiveFeedback(feedback, recorder!, screen, _alarms);
        }

        _glm = CreateGlm(chain);
        Feed = new LiveFeed(devices, _processor, _glm, _eventLog, () => Seconds, () => HasEnded);
        _dispatcher = new SampleDispatcher(devices.Streams, recorder, _processor, Feed, _eventLog, _clock);
        _pumps = [.. Enumerable.Range(0, devices.Devices.Count).Select(CreatePump)];
    }

    public Guid Id { get; } = Guid.NewGuid();

    public LiveSessionPlan Plan { get; }

    public LiveFeed Feed { get; }

    /// <summary>These are the warnings that the devices gave as they were opened.</summary>
    public IReadOnlyList<string> Warnings => _devices.Warnings;

    public bool IsPreview => _recorder is null;

    public string? SessionId => _recorder?.SessionId;

    /// <summary>Completes once everything is stored and closed. It never fails: problems become alarms.</summary>
    public Task Completion => _completion.Task;

    public bool HasEnded => Completion.IsCompleted;

    private double Seconds => _endedSeconds ?? Math.Min(_clock.NowSeconds, EndSeconds());

    /// <summary>This is the time for which the session should have samples.</summary>
    private double RanSeconds
    {
        get
        {
            // The clock of a sped-up session runs ahead of its devices, which loses nothing.
            var followsClock = Plan.Speed <= 1 && !_hasEndedWithSignals;
            return followsClock ? Seconds : _dispatcher.SentSeconds;
        }
    }

    private IEnumerable<DevicePump> SignalPumps => _pumps.Where(pump => pump.HasSignals);

    private LiveSessionPhase Phase
    {
        get
        {
            if (HasEnded)
            {
                return LiveSessionPhase.Ended;
            }

            if (_recorder?.ErrorMessage is not null)
            {
                return LiveSessionPhase.NotStoring;
            }

            if (_ending.Task.IsCompleted)
            {
                return LiveSessionPhase.Ending;
            }

            if (_recorder is null)
            {
                return LiveSessionPhase.Preview;
            }

            if (!_recorder.FirstSamplesStored.IsCompleted)
            {
                return LiveSessionPhase.Starting;
            }

            return SignalPumps.All(pump => pump.IsSilent) ? LiveSessionPhase.NoSamples : LiveSessionPhase.Recording;
        }
    }

    /// <summary>Returns the session's state now, for display.</summary>
    public LiveSessionStatus Status() =>
        new(Phase, _outcome, Seconds, Controller, _dispatcher.Status(), _alarms.Messages(), _cues?.Progress(Seconds));

    public IReadOnlyList<SessionEvent> Events() => _eventLog.Events();

    /// <summary>Returns true once the first samples are on disk, or false if the session ends before that.</summary>
    public async Task<bool> WaitForStoredSamplesAsync()
    {
        await Task.WhenAny(_recorder?.FirstSamplesStored ?? Completion, Completion);
        return _recorder?.FirstSamplesStored.IsCompleted == true;
    }

    /// <summary>Starts storing, processing, cueing and reading the devices.</summary>
    /// <param name="previous">The rig's last session. If it was a preview, its channel masks carry over.</param>
    internal void Start(LiveSession? previous = null, LslPublisher? publisher = null)
    {
        KeepOverridesOf(previous);
        _cues?.Start();
        _feedback?.Follow(_processor);
        if (publisher is not null)
        {
            PublishOverLsl(publisher);
        }

        _glm?.Start(_processor);
        _recorder?.Start(() => RanSeconds, onFailure: error => _log.Fault(AlarmKind.Storage, error));
        _processor.Start();
        _log.Started();
        _ = RunToEndAsync();
    }

    private DevicePump CreatePump(int index)
    {
        var driverTitle = Plan.Devices[index].Driver.Title;
        var firstStream = _devices.FirstStreamOf(index);
        return new DevicePump(_devices.Devices[index], driverTitle, firstStream, _dispatcher, _alarms, _log, _time);
    }

    private IEnumerable<Marker> CuesIn(double afterSeconds, double untilSeconds) =>
        _cues?.CuesIn(afterSeconds, untilSeconds) ?? [];

    private IReadOnlyList<Marker> CuesUntil(double seconds) => [.. CuesIn(double.NegativeInfinity, seconds)];

    /// <summary>Returns when the time limit or the protocol ends the session, or infinity if neither does.</summary>
    private double EndSeconds()
    {
        var limitStartSeconds = Math.Min(0, _dispatcher.FirstSeconds ?? 0);
        var limitEndSeconds = (Plan.LimitSeconds + limitStartSeconds) ?? double.PositiveInfinity;
        var protocolEndSeconds = _cues?.EndSeconds ?? double.PositiveInfinity;
        return Math.Min(limitEndSeconds, protocolEndSeconds);
    }

    private async Task RunToEndAsync()
    {
        try
        {
            await GuardAsync("The session failed", RunAsync);
            End(SessionState.Interrupted);
            _log.Ended(_outcome ?? await _ending.Task);
        }
        finally
        {
            _completion.SetResult();
        }
    }

    private async Task RunAsync()
    {
        using var stopDevices = new CancellationTokenSource();
        var context = new DeviceContext(_clock, Plan.Seed, seconds => _cues?.TaskAt(seconds))
        {
            PatienceSeconds = Plan.PatienceSeconds,
        };
        foreach (var pump in _pumps)
        {
            pump.Start(context, EndSeconds, stopDevices.Token);
        }

        await GuardAsync("The session failed", TickUntilEndAsync);

        // If ticking failed, this ends the session. Otherwise it only waits for an operator action that is still being
        // written.
        End(SessionState.Interrupted);
        _endedSeconds = Seconds;

        // The screen's last reports may take a while, so the devices and the processing stop meanwhile.
        var cuesClosed = GuardAsync("The cues were not closed", FinishCuesAsync);
        await GuardAsync("A device did not stop", () => StopDevicesAsync(stopDevices));
        foreach (var markerPump in _pumps.Except(SignalPumps))
        {
            markerPump.WatchForSilence(isAtEnd: true);
        }

        await GuardAsync("Processing did not finish", () => _processor.FinishAsync(_stopWaiting.Task));
        await cuesClosed;
        if (_recorder is not null)
        {
            await CloseAsync(_recorder);
        }
    }

    private async Task FinishCuesAsync()
    {
        if (_cues is not null)
        {
            await _cues.FinishAsync(Seconds, _stopWaiting.Task);
        }
    }

    private async Task StopDevicesAsync(CancellationTokenSource stopDevices)
    {
        var cancelled = stopDevices.CancelAsync();
        var pumpsEnded = Task.WhenAll(_pumps.Select(pump => pump.Completion));
        await Task.WhenAny(Task.WhenAll(cancelled, pumpsEnded), Task.Delay(DeviceStopTimeout));
        await _devices.DisposeAsync().AsTask().WaitAsync(DeviceStopTimeout);
    }

    private async Task CloseAsync(Recorder recorder)
    {
        async Task FinishRecordingAsync()
        {
            var state = await _ending.Task;
            _outcome = await recorder.FinishAsync(state, _stopWaiting.Task);
        }

        // The session counts as interrupted unless the recorder confirms another outcome.
        _outcome = SessionState.Interrupted;
        var closed = GuardAsync("The session was not closed", FinishRecordingAsync);
        while (await Task.WhenAny(closed, Task.Delay(TickInterval)) != closed)
        {
            var waiting = recorder.ErrorMessage is { } cause
                ? $"The session has ended, but is not closed. {cause}"
                : null;
            _alarms.Set(AlarmKind.Storage, recorder, waiting);
        }

        string? loss = null;
        if (recorder.ErrorMessage is not null)
        {
            var lostSeconds = RanSeconds - recorder.StoredSeconds;
            loss = $"The last {lostSeconds:0.0} s could not be stored, and are lost. What came before is safe.";
        }

        _alarms.Set(AlarmKind.Storage, recorder, loss);
    }

    private async Task TickUntilEndAsync()
    {
        var signalsEnded = Task.WhenAll(SignalPumps.Select(pump => pump.Completion));
        var quietTicks = 0;
        var blocks = 0L;
        while (!_ending.Task.IsCompleted)
        {
            await Task.WhenAny(_ending.Task, signalsEnded, Task.Delay(TickInterval, _time));
            _cues?.Tick(Seconds);
            UpdateAlarms();

            var blocksNow = _pumps.Sum(pump => pump.Blocks);
            var isQuiet = blocksNow == blocks && !_dispatcher.IsHoldingBack;
            var isQuietPastEnd = isQuiet && _clock.NowSeconds >= EndSeconds();
            blocks = blocksNow;
            quietTicks = isQuietPastEnd ? quietTicks + 1 : 0;

            if (SignalPumps.All(pump => pump.Failed))
            {
                End(SessionState.Interrupted);
            }
            else if (signalsEnded.IsCompleted || quietTicks >= QuietTicksAtEnd)
            {
                _hasEndedWithSignals = signalsEnded.IsCompleted && !HasLostAnInstrumentEarly();
                End(SessionState.Completed);
            }
        }
    }

    /// <summary>
    /// Returns whether an instrument was given up before the session's set end. With no set end, or with a file or a
    /// simulation, the end of the signal is simply the end of the session.
    /// </summary>
    private bool HasLostAnInstrumentEarly() =>
        double.IsFinite(EndSeconds()) && Plan.Devices.Any(device => device.Driver.IsRealTime);

    private void UpdateAlarms()
    {
        foreach (var pump in _pumps)
        {
            pump.WatchForSilence();
        }

        if (_recorder is not null)
        {
            _alarms.Set(AlarmKind.Storage, _recorder, _recorder.ErrorMessage);
        }
    }

    /// <summary>Turns a step's failure into an alarm, so that the later steps of ending still run.</summary>
    private async Task GuardAsync(string failure, Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception error)
        {
            _alarms.Raise(AlarmKind.Session, failure, $"{failure}: {DiskFaults.CauseOf(error)}.", error);
        }
    }
}
