using Microsoft.Extensions.Logging;

namespace NirsLab.Acquisition;

/// <summary>What is wrong right now, one alarm per cause. Each is stored with the times it began and ended.</summary>
internal sealed class AlarmBoard(Journal journal, SessionClock clock, ILogger logger)
{
    private readonly OrderedDictionary<object, AlarmEvent> _active = [];
    private readonly Lock _gate = new();

    public IReadOnlyList<string> Messages()
    {
        lock (_gate)
        {
            return [.. _active.Values.Select(alarm => alarm.Message)];
        }
    }

    /// <param name="error">Logged when it is a fault of ours rather than of the input.</param>
    public void Raise(object cause, string message, Exception error)
    {
        if (error.GetBaseException() is not InputException)
        {
            logger.LogError(error, "{Alarm}", message);
        }

        Set(cause, message);
    }

    /// <summary>Raises the cause's alarm, or clears it when the message is null.</summary>
    public void Set(object cause, string? message)
    {
        lock (_gate)
        {
            if (_active.GetValueOrDefault(cause)?.Message == message)
            {
                return;
            }

            if (_active.Remove(cause, out var earlier))
            {
                journal.Write(earlier with { ClearedSeconds = clock.NowSeconds });
            }

            if (message is not null)
            {
                journal.Write(_active[cause] = new AlarmEvent(clock.NowSeconds, message));
            }
        }
    }
}
