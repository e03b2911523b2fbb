using NirsLab.Analysis.Events;

namespace NirsLab.Acquisition;

/// <summary>Holds the active alarms, one for each cause, and stores when each began and ended.</summary>
internal sealed class AlarmBoard(SessionEventLog eventLog, SessionClock clock, SessionLog log)
{
    private readonly OrderedDictionary<(AlarmKind Kind, object Cause), AlarmEvent> _active = [];
    private readonly Lock _gate = new();

    public IReadOnlyList<string> Messages()
    {
        lock (_gate)
        {
            return [.. _active.Values.Select(alarm => alarm.Message)];
        }
    }

    /// <summary>Raises an alarm for an error, and logs the error if it is not the input's fault.</summary>
    public void Raise(AlarmKind kind, object cause, string message, Exception error)
    {
        log.Fault(kind, error);
        Set(kind, cause, message);
    }

    /// <summary>Raises or rewords an alarm, or clears it when the message is null.</summary>
    /// <param name="cause">Tells apart alarms of one kind, such as those of two devices.</param>
    public void Set(AlarmKind kind, object cause, string? message)
    {
        var key = (kind, cause);
        lock (_gate)
        {
            if (_active.GetValueOrDefault(key)?.Message == message)
            {
                return;
            }

            if (_active.Remove(key, out var earlier))
            {
                eventLog.Write(earlier with { ClearedSeconds = clock.NowSeconds });
            }

            if (message is null)
            {
                log.AlarmCleared(kind);
                return;
            }

            var alarm = new AlarmEvent(clock.NowSeconds, message);
            _active[key] = alarm;
            eventLog.Write(alarm);
            if (earlier is null)
            {
                log.AlarmRaised(kind);
            }
        }
    }
}
