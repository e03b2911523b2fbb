using NirsLab.Analysis.Events;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>
/// Plays a timeline: sends it to the subject screen ahead of time, changes it for the operator, and takes the screen's
/// reports of what was shown.
/// </summary>
internal sealed class CueController
{
    // A report whose time is off by more than this cannot be explained by clock error, and is ignored.
    private const double MaxClockErrorRealSeconds = 1;

    private readonly LiveSessionPlan _plan;
    private readonly ScreenLink? _screen;
    private readonly AlarmBoard _alarms;
    private readonly SessionClock _clock;
    private readonly CueEventWriter? _eventWriter;
    private readonly bool _hasSound;
    private readonly Lock _gate = new();
    private volatile Schedule _schedule;
    private bool _screenWasSeen;
    private bool _finishing;

    private CueController(
        Timeline timeline,
        LiveSessionPlan plan,
        ScreenLink? screen,
        SessionEventLog eventLog,
        AlarmBoard alarms,
        SessionClock clock
    )
    {
        _plan = plan;
        _screen = screen;
        _alarms = alarms;
        _clock = clock;
        _hasSound = timeline.HasSound;
        _eventWriter = IsReplay ? null : new CueEventWriter(eventLog, clock, plan.SimulatesAnswers);
        _screenWasSeen = screen?.IsConnected == true;
        _schedule = Schedule.Of(timeline);
    }

    /// <summary>
    /// This is true for a replay, whose cues only display the recorded markers. The replay device stores those markers
    /// and decides when the session ends.
    /// </summary>
    public bool IsReplay => _plan.Protocol is null;

    public double EndSeconds => IsReplay ? double.PositiveInfinity : _schedule.EndSeconds;

    /// <summary>A change takes effect this far ahead on the session clock.</summary>
    private double LeadSeconds => Programme.LeadRealSeconds * _clock.Speed;

    /// <summary>Returns the controller for a plan's protocol or replay, or null when there is nothing to cue.</summary>
    public static CueController? For(
        LiveSessionPlan plan,
        DeviceSet devices,
        ScreenLink? screen,
        SessionEventLog eventLog,
        AlarmBoard alarms,
        SessionClock clock
    )
    {
        var timeline = plan.Timeline();
        if (timeline is null && devices is { KnownMarkers: { } markers, DurationSeconds: { } seconds })
        {
            timeline = Timeline.FromMarkers(markers, seconds).With(plan.Feedback?.Setup.Design);
        }

        return timeline is null ? null : new CueController(timeline, plan, screen, eventLog, alarms, clock);
    }

    /// <summary>Sends the timeline to the subject screen, and begins to take its reports.</summary>
    public void Start()
    {
        _screen?.Listener = TakeReports;
        Publish(_schedule);
    }

    public SubjectTask? TaskAt(double seconds) => _schedule.At(seconds)?.Period.Task;

    /// <summary>
    /// Returns the tasks that are planned to begin after one time and up to another. Past tasks never change.
    /// </summary>
    public IEnumerable<Marker> CuesIn(double afterSeconds, double untilSeconds) =>
        _schedule
            .BeginningIn(afterSeconds, untilSeconds)
            .Where(placed => placed.IsTask)
            .Select(task => new Marker(task.OnsetSeconds, task.Period.DurationSeconds, task.Period.Condition!));

    public TrialAttempt TrialToSkip() => _schedule.TrialToSkip(_clock.NowSeconds + LeadSeconds);

    /// <summary>Changes the schedule as the operator asks. Returns the trial that was skipped or repeated.</summary>
    public int? Apply(ControlAction action, TrialAttempt? seen = null)
    {
        lock (_gate)
        {
            var seconds = _clock.NowSeconds + LeadSeconds;
            if (seconds >= _schedule.EndSeconds)
            {
                throw new InputException("The protocol has ended.");
            }

            var change = action switch
            {
                ControlAction.Paused => Pause(seconds),
                ControlAction.Resumed => Resume(seconds),
                ControlAction.Skipped => _schedule.Skipped(seconds, seen),
                ControlAction.Repeated => _schedule.Repeated(seconds),
                ControlAction.Continued => Continue(seconds),
                _ => throw new ArgumentOutOfRangeException(nameof(action), action, "It does not change a schedule."),
            };
            Publish(change.Schedule);
            return change.Trial;
        }
    }

    /// <summary>Stores the cues that are due, and raises or clears the alarm about the subject screen.</summary>
    public void Tick(double seconds)
    {
        var state = _screen?.State;
        lock (_gate)
        {
            _screenWasSeen |= state is not null;
            _eventWriter?.Write(_schedule, seconds, _screenWasSeen);
        }

        if (_screen is not null && !IsReplay)
        {
            _alarms.Set(AlarmKind.SubjectScreen, this, ScreenAlarm(state));
        }
    }

    /// <summary>Ends the timeline, clears the screen, and stores the final state of every cue.</summary>
    /// <param name="stopWaiting">When this completes, the screen's last reports are no longer waited for.</param>
    public async Task FinishAsync(double seconds, Task stopWaiting)
    {
        lock (_gate)
        {
            _finishing = true;
            if (seconds < _schedule.EndSeconds)
            {
                _schedule = _schedule.Paused(seconds);
            }
            _eventWriter?.Track(_schedule);
        }

        if (_screen is not null)
        {
            await _screen.ClearAsync(awaitReports: _screenWasSeen && !IsReplay, stopWaiting);
        }
        lock (_gate)
        {
            _eventWriter?.Write(_schedule, seconds, _screenWasSeen, isFinal: true);
        }
    }

    public TrialProgress Progress(double seconds)
    {
        var schedule = _schedule;
        var current = schedule.At(seconds);
        var totalSeconds = schedule.Periods.Sum(placed => placed.Period.DurationSeconds);
        var secondsLeft = schedule.Periods.Sum(placed =>
            Math.Clamp(placed.EndSeconds - seconds, 0, placed.Period.DurationSeconds)
        );
        var latestInTrial = schedule.Periods.LastOrDefault(placed =>
            placed.OnsetSeconds <= seconds && placed.Period.Trial is not null
        );
        var periodEndSeconds = current?.EndSeconds ?? seconds;
        var waitsForSubject = current is { Period.IsSelfPaced: true };

        return new TrialProgress(
            Trial: latestInTrial?.Period.Trial ?? 0,
            schedule.Timeline.TrialCount,
            Doing: current?.Period.Condition ?? current?.Period.Kind.ToString() ?? "",
            PeriodSecondsLeft: waitsForSubject ? null : periodEndSeconds - seconds,
            secondsLeft,
            Fraction: totalSeconds > 0 ? 1 - (secondsLeft / totalSeconds) : 0,
            CanChange: !IsReplay,
            schedule.IsPaused
        );
    }

    private ScheduleChange Pause(double seconds)
    {
        if (_schedule.IsPaused)
        {
            throw new InputException("The protocol is already paused.");
        }

        return new ScheduleChange(_schedule.Paused(seconds));
    }

    private ScheduleChange Resume(double seconds)
    {
        if (!_schedule.IsPaused)
        {
            throw new InputException("The protocol is not paused.");
        }

        return new ScheduleChange(_schedule.Resumed(seconds));
    }

    private ScheduleChange Continue(double seconds)
    {
        if (_schedule.At(_clock.NowSeconds) is not { Period.IsSelfPaced: true })
        {
            throw new InputException("The subject has already gone on.");
        }

        return new ScheduleChange(_schedule.Continued(seconds, byScreen: false));
    }

    private string? ScreenAlarm(ScreenBeat? state) =>
        state switch
        {
            null when _screenWasSeen => "The subject screen is closed or off the network. "
                + "Trials count as not shown unless it reports them on its return.",
            null => "No subject screen is connected, so the subject sees no cues. Open or pair the screen.",
            { Visible: false } =>
                "The subject screen is hidden, so trials count as not shown. Bring its window to the front.",
            { SoundOn: false } when _hasSound => "The subject screen's sound is off. Click or tap that screen once.",
            { Failed: not null } =>
                "The subject screen cannot load an image or sound, so trials that use it count as not shown. "
                    + "Reload the screen.",
            _ => null,
        };

    private void TakeReports(IReadOnlyList<ScreenReport> reports)
    {
        lock (_gate)
        {
            var toleranceSeconds = MaxClockErrorRealSeconds * _clock.Speed;
            foreach (var report in reports)
            {
                var isPlausible =
                    report.Seconds >= -toleranceSeconds && report.Seconds <= _clock.NowSeconds + toleranceSeconds;
                if (!isPlausible)
                {
                    continue;
                }

                _eventWriter?.Take(report);
                if (report.Kind == ReportKind.Continue && !_finishing)
                {
                    EndSelfPacedPage(report);
                }
            }
        }
    }

    /// <summary>Ends the page that the subject has left, unless the schedule has moved past it already.</summary>
    private void EndSelfPacedPage(ScreenReport report)
    {
        var endSeconds = report.Seconds + LeadSeconds;
        var page = _schedule.At(endSeconds);
        if (page is { Period.IsSelfPaced: true } && page.Id == report.Period)
        {
            Publish(_schedule.Continued(endSeconds, byScreen: true));
        }
    }

    private void Publish(Schedule schedule)
    {
        _schedule = schedule;
        _eventWriter?.Track(schedule);
        if (_screen is null)
        {
            return;
        }

        var programme = Programme.Of(schedule) with
        {
            TakesAnswers = !_plan.SimulatesAnswers,
            Media = [.. _plan.Media.Select(media => media.Hash)],
        };
        _screen.Show(programme, _clock);
    }
}
