using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>Plays a timeline: sends it to the subject screen ahead of time, changes it for the operator, and hears what was shown.</summary>
internal sealed class Conductor
{
    // A report from further ahead than this is no clock error.
    private const double ClockErrorRealSeconds = 1;

    private readonly RunPlan _plan;
    private readonly ScreenLink? _screen;
    private readonly AlarmBoard _alarms;
    private readonly SessionClock _clock;
    private readonly Ledger? _ledger;
    private readonly bool _hasSound;
    private readonly Lock _gate = new();
    private volatile Schedule _schedule;
    private bool _screenWasSeen;
    private bool _finishing;

    private Conductor(
        Timeline timeline,
        RunPlan plan,
        ScreenLink? screen,
        Journal journal,
        AlarmBoard alarms,
        SessionClock clock
    )
    {
        _plan = plan;
        _screen = screen;
        _alarms = alarms;
        _clock = clock;
        _hasSound = timeline.HasSound;
        _ledger = IsReplay ? null : new Ledger(journal, clock, plan.SimulatesAnswers);
        _screenWasSeen = screen?.IsConnected == true;
        _screen?.Listener = Hear;
        Publish(_schedule = Schedule.Of(timeline));
    }

    /// <summary>A replay's cues only picture its markers: the device stores those, and decides the end.</summary>
    public bool IsReplay => _plan.Protocol is null;

    public double EndSeconds => IsReplay ? double.PositiveInfinity : _schedule.EndSeconds;

    /// <summary>Null when there is nothing to cue.</summary>
    public static Conductor? For(
        RunPlan plan,
        DeviceSet devices,
        ScreenLink? screen,
        Journal journal,
        AlarmBoard alarms,
        SessionClock clock
    )
    {
        var timeline = plan.Timeline()
            ?? (
                devices is { KnownMarkers: { } markers, DurationSeconds: { } seconds }
                    ? Timeline.FromMarkers(markers, seconds).With(plan.Feedback?.Use.Design)
                    : null
            );
        return timeline is null ? null : new Conductor(timeline, plan, screen, journal, alarms, clock);
    }

    public SubjectTask? TaskAt(double seconds) => _schedule.At(seconds)?.Period.Task;

    /// <summary>The tasks that are planned to begin after one time and up to another. Those of the past never change.</summary>
    public IEnumerable<Marker> CuesIn(double afterSeconds, double untilSeconds) =>
        _schedule
            .BeginningIn(afterSeconds, untilSeconds)
            .Where(placed => placed.IsTask)
            .Select(task => new Marker(task.OnsetSeconds, task.Period.DurationSeconds, task.Period.Condition!));

    /// <summary>Returns the trial that it concerns, if one.</summary>
    public int? Apply(ControlAction action)
    {
        lock (_gate)
        {
            var soon = _clock.NowSeconds + (Programme.LeadRealSeconds * _clock.Speed);
            (Schedule Schedule, int? Trial) changed = action switch
            {
                _ when soon >= _schedule.EndSeconds => throw new InputException("The protocol has ended."),
                ControlAction.Paused => (
                    _schedule.IsPaused
                        ? throw new InputException("The protocol is already paused.")
                        : _schedule.Paused(soon),
                    null
                ),
                ControlAction.Resumed => (
                    _schedule.IsPaused
                        ? _schedule.Resumed(soon)
                        : throw new InputException("The protocol is not paused."),
                    null
                ),
                ControlAction.Skipped => _schedule.Skipped(soon),
                ControlAction.Repeated => _schedule.Repeated(soon),
                _ => (
                    _schedule.At(_clock.NowSeconds) is { Period.IsSelfPaced: true }
                        ? _schedule.Continued(soon, byScreen: false)
                        : throw new InputException("The subject has already gone on."),
                    null
                ),
            };
            Publish(changed.Schedule);
            return changed.Trial;
        }
    }

    public void Tick(double seconds)
    {
        var state = _screen?.State;
        lock (_gate)
        {
            _screenWasSeen |= state is not null;
            _ledger?.Write(_schedule, seconds, _screenWasSeen);
        }

        _alarms.Set(this, _screen is null || IsReplay ? null : Trouble(state));
    }

    /// <param name="hurry">Gives up waiting for the screen's last reports.</param>
    public async Task FinishAsync(double seconds, Task hurry)
    {
        lock (_gate)
        {
            _finishing = true;
            _schedule = seconds < _schedule.EndSeconds ? _schedule.Paused(seconds) : _schedule;
            _ledger?.Know(_schedule);
        }

        await (_screen?.ClearAsync(awaitReports: _screenWasSeen && !IsReplay, hurry) ?? Task.CompletedTask);
        lock (_gate)
        {
            _ledger?.Write(_schedule, seconds, _screenWasSeen, isFinal: true);
        }
    }

    public TrialProgress Progress(double seconds)
    {
        var schedule = _schedule;
        var current = schedule.At(seconds);
        var total = schedule.Periods.Sum(period => period.Period.DurationSeconds);
        var left = schedule.Periods.Sum(period =>
            Math.Clamp(period.EndSeconds - seconds, 0, period.Period.DurationSeconds)
        );
        return new TrialProgress(
            schedule
                .Periods.LastOrDefault(period => period.OnsetSeconds <= seconds && period.Period.Trial is not null)
                ?.Period.Trial
                ?? 0,
            schedule.Timeline.TrialCount,
            current?.Period.Condition ?? current?.Period.Kind.ToString() ?? "",
            current is { Period.IsSelfPaced: true } ? null : (current?.EndSeconds ?? seconds) - seconds,
            left,
            total > 0 ? 1 - (left / total) : 0,
            CanChange: !IsReplay,
            schedule.IsPaused
        );
    }

    private string? Trouble(ScreenBeat? state) =>
        state switch
        {
            null when _screenWasSeen =>
                "The subject screen is closed or off the network. Trials count as not shown unless it reports them on its return.",
            null => "No subject screen is connected, so the subject sees no cues. Open or pair the screen.",
            { Visible: false } =>
                "The subject screen is hidden, so trials count as not shown. Bring its window to the front.",
            { SoundOn: false } when _hasSound => "The subject screen's sound is off. Click or tap that screen once.",
            { Failed: not null } =>
                "The subject screen cannot load an image or sound, so trials that use it count as not shown. Reload the screen.",
            _ => null,
        };

    private void Hear(IReadOnlyList<ScreenReport> reports)
    {
        lock (_gate)
        {
            var slack = ClockErrorRealSeconds * _clock.Speed;
            foreach (
                var report in reports.Where(report =>
                    report.Seconds >= -slack && report.Seconds <= _clock.NowSeconds + slack
                )
            )
            {
                _ledger?.Take(report);
                if (
                    report.Kind == ReportKind.Continue
                    && !_finishing
                    && _schedule.At(report.Seconds + (Programme.LeadRealSeconds * _clock.Speed))
                        is { Period.IsSelfPaced: true } page
                    && page.Id == report.Period
                )
                {
                    Publish(
                        _schedule.Continued(report.Seconds + (Programme.LeadRealSeconds * _clock.Speed), byScreen: true)
                    );
                }
            }
        }
    }

    private void Publish(Schedule schedule)
    {
        _schedule = schedule;
        _ledger?.Know(schedule);
        _screen?.Show(
            Programme.Of(schedule) with
            {
                TakesAnswers = !_plan.SimulatesAnswers,
                Media = [.. _plan.Media.Select(media => media.Hash)],
            },
            _clock
        );
    }
}
