namespace NirsLab.Acquisition.Cues;

/// <summary>
/// Writes the events for cues, responses and ratings. Each is written as soon as it is due, so that a crash keeps it,
/// and written again when the screen reports more, however late.
/// </summary>
internal sealed class CueEventWriter(SessionEventLog eventLog, SessionClock clock, bool simulated)
{
    private const double MaxReportDelayRealSeconds = 1.5;

    // Every placing that the screen was ever sent is kept, since it may have played one that has been moved since.
    private readonly Dictionary<Guid, PeriodReports> _periods = [];
    private readonly HashSet<PeriodReports> _unsettled = [];
    private int _begunCount;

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
            _unsettled.Add(period);
        }
    }

    /// <summary>Writes the events of every period that has begun and may still change.</summary>
    /// <param name="isFinal">No more reports will come.</param>
    public void Write(Schedule schedule, double nowSeconds, bool screenExpected, bool isFinal = false)
    {
        while (_begunCount < schedule.Periods.Count && schedule.Periods[_begunCount].OnsetSeconds <= nowSeconds)
        {
            var begun = schedule.Periods[_begunCount];
            _unsettled.Add(_periods[begun.Id]);
            _begunCount++;
        }

        var overdueBefore = isFinal ? double.PositiveInfinity : nowSeconds - (MaxReportDelayRealSeconds * clock.Speed);
        foreach (var period in _unsettled)
        {
            period.ScreenExpected |= screenExpected;
            foreach (var entry in period.Events(nowSeconds, overdueBefore, simulated))
            {
                eventLog.Write(entry);
            }
        }

        _unsettled.RemoveWhere(period => period.EndSeconds < overdueBefore);
    }
}
