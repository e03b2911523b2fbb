namespace NirsLab.Acquisition.Cues;

/// <summary>
/// Writes the events for cues, responses and ratings. Each is written as soon as it is due, so that it survives a
/// crash. It is written again whenever the screen reports more about it.
/// </summary>
internal sealed class CueEventWriter(SessionEventLog eventLog, SessionClock clock, bool simulated)
{
    private const double MaxReportDelayRealSeconds = 1.5;

    // Every scheduled period that was ever sent is kept, since the screen may have shown one before it was rescheduled.
    private readonly Dictionary<Guid, PeriodReports> _periods = [];
    private readonly HashSet<PeriodReports> _mayStillChange = [];
    private int _begunCount;
    private bool _wasScreenExpected;

    /// <summary>Notes the periods of a schedule, so that reports about them can be matched.</summary>
    public void Track(Schedule schedule)
    {
        foreach (var placed in schedule.Periods)
        {
            if (_periods.TryGetValue(placed.Id, out var known))
            {
                known.Placed = placed;
            }
            else
            {
                _periods.Add(placed.Id, new PeriodReports(placed));
            }
        }
    }

    public void Take(ScreenReport report)
    {
        if (_periods.TryGetValue(report.Period, out var period))
        {
            period.Take(report);
            period.ScreenExpected = true;
            _mayStillChange.Add(period);
        }
    }

    /// <summary>Writes the events of every period that has begun and may still change.</summary>
    /// <param name="isFinal">True if no more reports will come.</param>
    public void Write(Schedule schedule, double nowSeconds, bool screenExpected, bool isFinal = false)
    {
        while (_begunCount < schedule.Periods.Count && schedule.Periods[_begunCount].OnsetSeconds <= nowSeconds)
        {
            var begun = schedule.Periods[_begunCount];
            _mayStillChange.Add(_periods[begun.Id]);
            _begunCount++;
        }

        // A screen that comes late shows that the session was meant to have one, so what went before was not seen.
        if (screenExpected && !_wasScreenExpected)
        {
            _wasScreenExpected = true;
            _mayStillChange.UnionWith(schedule.Periods.Take(_begunCount).Select(begun => _periods[begun.Id]));
        }

        var overdueBeforeSeconds = isFinal
            ? double.PositiveInfinity
            : nowSeconds - (MaxReportDelayRealSeconds * clock.Speed);
        foreach (var period in _mayStillChange)
        {
            period.ScreenExpected |= screenExpected;
            foreach (var entry in period.Events(nowSeconds, overdueBeforeSeconds, simulated))
            {
                eventLog.Write(entry);
            }
        }

        _mayStillChange.RemoveWhere(period => period.EndSeconds < overdueBeforeSeconds);
    }
}
