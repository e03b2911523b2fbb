using NirsLab.Analysis.Events;

namespace NirsLab.Acquisition;

/// <summary>
/// Keeps a live session's events in memory for its viewers, and stores them if the session is recorded.
/// </summary>
internal sealed class SessionEventLog(Recorder? recorder)
{
    private readonly OrderedDictionary<Guid, SessionEvent> _events = [];
    private readonly Lock _gate = new();

    /// <summary>This number rises with every change.</summary>
    public int Revision { get; private set; }

    /// <summary>This is called with each new or changed event, one at a time.</summary>
    public Action<SessionEvent>? Written { get; set; }

    /// <summary>Adds an event, or replaces the one with its id if that differs.</summary>
    public void Write(SessionEvent entry)
    {
        lock (_gate)
        {
            if (_events.GetValueOrDefault(entry.Id) != entry)
            {
                _events[entry.Id] = entry;
                recorder?.Add(entry);
                Written?.Invoke(entry);
                Revision++;
            }
        }
    }

    public IReadOnlyList<SessionEvent> Events()
    {
        lock (_gate)
        {
            return [.. _events.Values];
        }
    }
}
