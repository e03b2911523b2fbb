namespace NirsLab.Acquisition;

/// <summary>Measures how fast a stream's samples really arrive.</summary>
internal sealed class StreamWatch(StreamInfo stream, SessionClock clock)
{
    private const double WindowRealSeconds = 5;
    private const double ShortestRealSeconds = 1;
    private readonly Queue<(double Seconds, long Total)> _arrivals = new();
    private readonly Lock _gate = new();
    private (double Seconds, long Total)? _latest;

    public void Count(int samples)
    {
        lock (_gate)
        {
            _latest = (clock.NowSeconds, (_latest?.Total ?? 0) + samples);
            _arrivals.Enqueue(_latest.Value);
            while (
                _arrivals.Count > 2
                && _latest.Value.Seconds - _arrivals.Peek().Seconds > WindowRealSeconds * clock.Speed
            )
            {
                _arrivals.Dequeue();
            }
        }
    }

    public StreamStatus Status()
    {
        lock (_gate)
        {
            if (_latest is not var (lastSeconds, total))
            {
                return new StreamStatus(stream.Name, stream.Channels.Count, stream.RateHz, null, null);
            }

            var (firstSeconds, firstTotal) = _arrivals.Peek();
            var age = (clock.NowSeconds - lastSeconds) / clock.Speed;
            double? rate =
                age > WindowRealSeconds ? 0
                : lastSeconds - firstSeconds >= ShortestRealSeconds * clock.Speed
                    ? (total - firstTotal) / (lastSeconds - firstSeconds)
                : null;
            return new StreamStatus(stream.Name, stream.Channels.Count, stream.RateHz, rate, age);
        }
    }
}
