namespace NirsLab.Acquisition.Cues;

/// <summary>
/// Keeps the stored cues, responses and ratings true. Each is written as soon as it is due, so that a crash keeps it, and written again
/// when the screen says more, however late.
/// </summary>
internal sealed class Ledger(Journal journal, SessionClock clock, bool simulated)
{
    private const double ReportRealSeconds = 1.5;

    // Every placing that the screen was ever sent, since it may have played one that has been moved since.
    private readonly Dictionary<Guid, Showing> _showings = [];
    private readonly HashSet<Showing> _unsettled = [];
    private int _begun;

    public void Know(Schedule schedule)
    {
        foreach (var placed in schedule.Periods)
        {
            if (!_showings.TryAdd(placed.Id, new Showing(placed)))
            {
                _showings[placed.Id].Placed = placed;
            }
        }
    }

    public void Take(ScreenReport report)
    {
        if (_showings.TryGetValue(report.Period, out var showing))
        {
            showing.Take(report);
            showing.ScreenExpected = true;
            _unsettled.Add(showing);
        }
    }

    /// <param name="isFinal">No more reports will come.</param>
    public void Write(Schedule schedule, double nowSeconds, bool screenExpected, bool isFinal = false)
    {
        for (; _begun < schedule.Periods.Count && schedule.Periods[_begun].OnsetSeconds <= nowSeconds; _begun++)
        {
            _unsettled.Add(_showings[schedule.Periods[_begun].Id]);
        }

        var overdueBefore = isFinal ? double.PositiveInfinity : nowSeconds - (ReportRealSeconds * clock.Speed);
        foreach (var showing in _unsettled)
        {
            showing.ScreenExpected |= screenExpected;
            foreach (var entry in showing.Events(nowSeconds, overdueBefore, simulated))
            {
                journal.Write(entry);
            }
        }

        _unsettled.RemoveWhere(showing => showing.EndSeconds < overdueBefore);
    }
}
