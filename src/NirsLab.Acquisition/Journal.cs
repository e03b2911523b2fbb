namespace NirsLab.Acquisition;

/// <summary>A run's events: stored if the run is recorded, and kept at hand for its viewers.</summary>
internal sealed class Journal(Recorder? recorder)
{
    private readonly OrderedDictionary<Guid, SessionEvent> _events = [];
    private readonly Lock _gate = new();

    /// <summary>Rises with every change.</summary>
    public int Revision { get; private set; }

    /// <summary>Told of each change, one at a time.</summary>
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
