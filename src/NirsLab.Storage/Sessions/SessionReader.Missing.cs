using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

// This part works out what signal a session lacks.
public sealed partial class SessionReader
{
    private MissingSignal? _missing;

    /// <summary>Returns what each stream lacks of the time that the session ran.</summary>
    public MissingSignal Missing()
    {
        if (_missing is null)
        {
            var spans = Header.Streams.Select((_, stream) => SpanOf(stream)).ToList();
            _missing = MissingSignal.Of(Header.Streams, spans, GapsBetweenSamples(), RanSeconds());
        }

        return _missing;
    }

    private StreamSpan? SpanOf(int stream)
    {
        var times = SampleTimesOf(stream);
        return times is null ? null : times with { ToSeconds = times.ToSeconds + (1 / Header.Streams[stream].RateHz) };
    }

    private double RanSeconds()
    {
        if (_formatVersion > 1)
        {
            return State == SessionState.Running
                ? RunningSeconds()
                : Query("SELECT ran_seconds FROM session", row => row.GetDouble(0))[0];
        }

        // Version 1 did not store its end, so its last cue or control stands in. Those run ahead in a sped-up session.
        var timedEvents = StoredEvents().Where(entry => entry is CueEvent or ControlEvent);
        return Header.Speed == 1 ? timedEvents.Select(entry => entry.OnsetSeconds).DefaultIfEmpty().Max() : 0;
    }

    /// <summary>Returns how long a session that was never closed is known to have run.</summary>
    private double RunningSeconds()
    {
        // A second of real time is always on its way to the disk, which is many seconds of a sped-up session.
        var storedSeconds = Header.Streams.Select((_, stream) => SpanOf(stream)?.ToSeconds).Max() ?? 0;
        var isOnItsWay = Header.Speed > 1 && _notedSeconds - storedSeconds < Header.Speed;
        return isOnItsWay ? storedSeconds : _notedSeconds;
    }

    private List<SignalGap> GapsBetweenSamples()
    {
        if (_formatVersion > 1)
        {
            const string Sql = "SELECT stream, from_time, to_time FROM gaps WHERE stream BETWEEN 0 AND $1";
            return Query(
                Sql,
                row => new SignalGap(row.GetInt32(0), row.GetDouble(1), row.GetDouble(2)),
                Header.Streams.Count - 1
            );
        }

        // Version 1 did not store its gaps, so all times are read.
        var gaps = new List<SignalGap>();
        foreach (var (stream, info) in Header.Streams.Index())
        {
            var timesSeconds = ReadStream(info, stream).TimesSeconds;
            if (timesSeconds.Length > 0)
            {
                gaps.AddRange(new GapFinder(stream, info.RateHz).GapsIn(timesSeconds));
            }
        }

        return gaps;
    }
}
