using NirsLab.Protocols;

namespace NirsLab.Acquisition.Cues;

/// <summary>Plays a timeline: sends it to the subject screen ahead of time, and stores each cue as it comes due.</summary>
internal sealed class Conductor
{
    // A change takes effect this far ahead, so that the screen hears of it in time.
    private const double LeadRealSeconds = 0.2;

    // A report this much before its plan is no clock error.
    private const double EarliestRealSeconds = 0.5;

    private readonly Timeline _timeline;
    private readonly ScreenLink? _screen;
    private readonly Journal _journal;
    private readonly AlarmBoard _alarms;
    private readonly SessionClock _clock;
    private readonly Dictionary<Guid, CueEvent> _stored = [];
    private readonly Dictionary<Guid, double> _measuredOnsets = [];
    private readonly Lock _gate = new();
    private volatile Schedule _schedule;

    private Conductor(Timeline timeline, bool isReplay, ScreenLink? screen, Journal journal, AlarmBoard alarms, SessionClock clock)
    {
        (_timeline, IsReplay, _screen, _journal, _alarms, _clock) = (timeline, isReplay, screen, journal, alarms, clock);
        _schedule = Schedule.Of(timeline);
        Publish();
    }

    /// <summary>A replay's cues only picture its markers: the device stores those, and decides the end.</summary>
    public bool IsReplay { get; }

    public double EndSeconds => IsReplay ? double.PositiveInfinity : _schedule.EndSeconds;

    /// <summary>Null when there is nothing to cue.</summary>
    public static Conductor? For(RunPlan plan, DeviceSet devices, ScreenLink? screen, Journal journal, AlarmBoard alarms, SessionClock clock)
    {
        var timeline = plan.Protocol?.Expand(plan.Seed)
            ?? (devices is { KnownMarkers: { } markers, DurationSeconds: { } seconds } ? Timeline.FromMarkers(markers, seconds) : null);
        return timeline is null ? null : new Conductor(timeline, plan.Protocol is null, screen, journal, alarms, clock);
    }

    public SubjectTask? TaskAt(double seconds) => _schedule.At(seconds)?.Period.Task;

    public void Pause() => Change(schedule => schedule.Held is null ? schedule.Paused(Soon()) : throw new InputException("The protocol is already paused."));

    public void Resume() => Change(schedule => schedule.Held is null ? throw new InputException("The protocol is not paused.") : schedule.Resumed(Soon()));

    public void Tick(double seconds)
    {
        StoreCuesDue(seconds);
        if (_screen is not null && !IsReplay)
        {
            _alarms.Set(_screen, _screen.IsConnected ? null : "No subject screen is connected, so the subject may see no cues. Open or pair the screen.");
        }
    }

    public void Finish(double seconds)
    {
        lock (_gate)
        {
            _schedule = seconds < _schedule.EndSeconds ? _schedule.Paused(seconds) : _schedule;
            StoreCuesDue(seconds);
            _screen?.Show(null);
        }
    }

    /// <summary>Takes the screen's word for when a period appeared. The first report counts.</summary>
    public void Shown(Guid periodId, double seconds)
    {
        lock (_gate)
        {
            if (_schedule.Placed.FirstOrDefault(period => period.Id == periodId) is { } shown
                && seconds >= shown.OnsetSeconds - (EarliestRealSeconds * _clock.Speed) && seconds < shown.EndSeconds)
            {
                _measuredOnsets.TryAdd(periodId, seconds);
            }
        }
    }

    public TrialProgress Progress(double seconds)
    {
        var schedule = _schedule;
        var current = schedule.At(seconds);
        var left = schedule.Placed.Sum(period => Math.Clamp(period.EndSeconds - seconds, 0, period.Period.DurationSeconds))
            + (schedule.Held?.Sum(period => period.DurationSeconds) ?? 0);
        return new TrialProgress(
            schedule.Placed.LastOrDefault(period => period.OnsetSeconds <= seconds && period.Period.Trial is not null)?.Period.Trial ?? 0,
            _timeline.TrialCount,
            current?.Period.Condition,
            current is null ? 0 : current.EndSeconds - seconds,
            left,
            1 - (left / _timeline.DurationSeconds),
            CanPause: !IsReplay,
            IsPaused: schedule.Held is not null);
    }

    private double Soon() => _clock.NowSeconds + (LeadRealSeconds * _clock.Speed);

    private void Change(Func<Schedule, Schedule> change)
    {
        lock (_gate)
        {
            _schedule = change(_schedule);
            Publish();
        }
    }

    private void Publish() => _screen?.Show(new ScreenProgramme(this, _clock, _schedule.Placed, _schedule.Held is not null));

    private void StoreCuesDue(double seconds)
    {
        if (IsReplay)
        {
            return;
        }

        lock (_gate)
        {
            foreach (var due in _schedule.Placed.TakeWhile(period => period.OnsetSeconds <= seconds))
            {
                if (due.Period is not { Kind: PeriodKind.Task, Condition: { } condition, Trial: { } trial })
                {
                    continue;
                }

                // A late cue still ends on time, so it is shown for less than planned.
                var measured = _measuredOnsets.TryGetValue(due.Id, out var onset);
                var lateness = measured ? onset - due.OnsetSeconds : 0;
                var cue = new CueEvent(measured ? onset : due.OnsetSeconds, Math.Max(0, due.Period.DurationSeconds - lateness), condition, trial, due.OnsetSeconds)
                {
                    Id = due.Id,
                    Measured = measured,
                    CutShort = due.CutShort,
                };
                if (_stored.GetValueOrDefault(due.Id) != cue)
                {
                    _journal.Write(_stored[due.Id] = cue);
                }
            }
        }
    }
}
