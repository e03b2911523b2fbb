namespace NirsLab.Acquisition;

/// <summary>Measures how fast a stream's samples really arrive.</summary>
internal sealed class StreamRateMeter(StreamInfo stream, SessionClock clock)
{
    private const double WindowRealSeconds = 5;
    private const double MinSpanRealSeconds = 1;
    private readonly Queue<Tally> _window = new();
    private readonly Lock _gate = new();
    private Tally? _latest;

    /// <summary>Notes that some samples have just arrived.</summary>
    public void Count(int samples)
    {
        lock (_gate)
        {
            var earlierSamples = _latest?.TotalSamples ?? 0;
            var tally = new Tally(clock.NowSeconds, earlierSamples + samples);
            _latest = tally;
            _window.Enqueue(tally);

            var windowSeconds = WindowRealSeconds * clock.Speed;
            while (_window.Count > 2 && tally.Seconds - _window.Peek().Seconds > windowSeconds)
            {
                _window.Dequeue();
            }
        }
    }

    public StreamStatus Status()
    {
        lock (_gate)
        {
            double? rateHz = null;
            double? ageSeconds = null;
            if (_latest is { } latest)
            {
                ageSeconds = (clock.NowSeconds - latest.Seconds) / clock.Speed;
                rateHz = ageSeconds > WindowRealSeconds ? 0 : RateBetween(_window.Peek(), latest);
            }

            return new StreamStatus(stream.Name, stream.Channels.Count, stream.RateHz, rateHz, ageSeconds);
        }
    }

    private double? RateBetween(Tally first, Tally last)
    {
        var spanSeconds = last.Seconds - first.Seconds;
        if (spanSeconds < MinSpanRealSeconds * clock.Speed)
        {
            return null;
        }

        return (last.TotalSamples - first.TotalSamples) / spanSeconds;
    }

    /// <summary>Says how many samples had arrived by a time.</summary>
    private readonly record struct Tally(double Seconds, long TotalSamples);
}
