namespace NirsLab.Devices.Instruments;

/// <summary>
/// Converts one instrument's timestamps, in seconds, to the host's clock. The resulting times always increase.
/// </summary>
/// <remarks>
/// Some protocols, such as LSL, measure the offset between the sender's clock and the host's. That offset is used if
/// the stamps really come from the measured clock. Otherwise the offset is fitted to the times at which the samples
/// arrive. A chunk that arrives late is then held, until it is clear whether it is part of a backlog or follows a gap.
/// </remarks>
/// <param name="isRegular">True if the stamps come from counting samples, and so have no jitter.</param>
internal sealed class Timebase(double periodSeconds, int channelCount, bool isRegular)
{
    // Stamps that are further than this from the sender's measured clock are on some other clock.
    private const double MaxLagSeconds = 2;

    // Two stamps have a break between them if their spacing is off by more than this. It is also how late a chunk must
    // arrive to be held.
    private const double BreakSeconds = 0.5;

    // After a jump, samples that land within this of the earlier ones continue them with no gap.
    private const double SeamlessSeconds = 0.25;

    // A new estimate of the offset is approached with this time constant.
    private const double SlewSeconds = 2;

    // Held chunks count as a backlog while their lateness shrinks by more than this.
    private const double MinCatchUpSeconds = 0.1;
    private const double MinHoldSeconds = 1;
    private const double MaxHoldSeconds = 10;

    private readonly List<Arrival> _held = [];
    private ClockFit _fit = new();
    private Dejitter _dejitter = new(periodSeconds);

    // This is null until a chunk has shown whether the stamps are on the measured clock.
    private bool? _usesMeasuredOffset;

    // Adding this to a stamp gives the host's time. It is null until the next sample sets it afresh.
    private double? _offsetSeconds;
    private double? _latestStamp;
    private double _latestSmoothStamp;
    private double _latestHostSeconds = double.NegativeInfinity;
    private bool _hasJumped;

    /// <summary>This is called with each block of samples once it has the host's times.</summary>
    public Action<SampleBlock>? OnSamples { get; set; }

    /// <summary>This is called with each marker once it has the host's time.</summary>
    public Action<Marker>? OnMarker { get; set; }

    /// <summary>
    /// This is called with the seconds by which the stamps have jumped, or are off the measured clock.
    /// </summary>
    public Action<double>? OnClockJump { get; set; }

    /// <summary>Decides from a chunk whether the measured clock offset can be used.</summary>
    /// <returns>
    /// If the offset cannot be used, how far the stamps are ahead of the measured clock; otherwise null.
    /// </returns>
    public double? CheckClock(Chunk chunk)
    {
        var lagSeconds = LagOf(chunk);
        var isOnMeasuredClock = Math.Abs(lagSeconds) <= MaxLagSeconds;
        _usesMeasuredOffset = isOnMeasuredClock;
        if (isOnMeasuredClock || chunk.ClockOffsetSeconds is null)
        {
            return null;
        }

        return -lagSeconds;
    }

    /// <summary>Takes samples, splitting them wherever their stamps break.</summary>
    public void Take(Chunk chunk)
    {
        var stamps = chunk.Stamps;
        var start = 0;
        while (start < stamps.Length)
        {
            var end = start + 1;
            while (end < stamps.Length && !IsBreak(stamps[end] - stamps[end - 1]))
            {
                end++;
            }

            TakeUnbroken(Slice(chunk, start, end));
            start = end;
        }
    }

    /// <summary>Takes a marker. It waits behind held samples, and until a sample has set the offset.</summary>
    public void Take(SentMarker marker)
    {
        var canPassAtOnce = _held.Count == 0 && _offsetSeconds is not null;
        _held.Add(marker);
        if (canPassAtOnce)
        {
            PassOnHeld();
        }
    }

    /// <summary>
    /// Passes on the held samples once it is clear that they are not a backlog. In a backlog, each chunk is less late
    /// than the one before. Otherwise the samples follow a gap that their stamps do not show.
    /// </summary>
    public void Release(double hostSeconds)
    {
        if (_held.Count == 0)
        {
            return;
        }

        var heldSeconds = hostSeconds - _held[0].HostSeconds;
        if (heldSeconds < MinHoldSeconds)
        {
            return;
        }

        if (IsCatchingUp(hostSeconds) && heldSeconds <= MaxHoldSeconds)
        {
            return;
        }

        // The old offset does not hold across the gap.
        _fit = new ClockFit();
        _offsetSeconds = null;
        PassOnHeld();
    }

    /// <summary>Passes on what is held, and forgets all about the sender's clock.</summary>
    public void Restart()
    {
        Release(double.PositiveInfinity);
        _fit = new ClockFit();
        _dejitter = new Dejitter(periodSeconds);
        _usesMeasuredOffset = null;
        _offsetSeconds = null;
        _latestStamp = null;
    }

    /// <summary>Returns how long a chunk took to arrive by the measured offset, or NaN if none was measured.</summary>
    private static double LagOf(Chunk chunk) =>
        chunk.HostSeconds - chunk.Stamps[^1] - (chunk.ClockOffsetSeconds ?? double.NaN);

    /// <summary>Returns how much later a chunk arrived than the fit to earlier arrivals predicts.</summary>
    private double LatenessOf(Chunk chunk) => chunk.HostSeconds - chunk.Stamps[^1] - _fit.At(chunk.Stamps[^1]);

    private bool IsBreak(double stepSeconds) => Math.Abs(stepSeconds - periodSeconds) > BreakSeconds;

    private Chunk Slice(Chunk chunk, int start, int end)
    {
        if (end - start == chunk.Stamps.Length)
        {
            return chunk;
        }

        return chunk with
        {
            Stamps = chunk.Stamps[start..end],
            Values = chunk.Values[(start * channelCount)..(end * channelCount)],
        };
    }

    /// <summary>Returns whether the held chunks that came just now are less late than those before them.</summary>
    private bool IsCatchingUp(double hostSeconds)
    {
        var minRecentLateness = double.PositiveInfinity;
        var minEarlierLateness = double.PositiveInfinity;
        foreach (var chunk in _held.OfType<Chunk>())
        {
            var isRecent = hostSeconds - chunk.HostSeconds < BreakSeconds;
            if (isRecent)
            {
                minRecentLateness = Math.Min(minRecentLateness, LatenessOf(chunk));
            }
            else
            {
                minEarlierLateness = Math.Min(minEarlierLateness, LatenessOf(chunk));
            }
        }

        return minRecentLateness < minEarlierLateness - MinCatchUpSeconds;
    }

    private void TakeUnbroken(Chunk chunk)
    {
        if (JumpBefore(chunk) is { } jumpSeconds)
        {
            Restart();
            _usesMeasuredOffset = Math.Abs(LagOf(chunk)) < SeamlessSeconds;
            _hasJumped = true;
            OnClockJump?.Invoke(jumpSeconds);
        }
        else if (_usesMeasuredOffset is null && CheckClock(chunk) is { } aheadSeconds)
        {
            OnClockJump?.Invoke(aheadSeconds);
        }

        _latestStamp = chunk.Stamps[^1];
        _held.Add(chunk);

        var needsNoHolding =
            _usesMeasuredOffset == true || _fit.IsEmpty || LatenessOf(chunk) < BreakSeconds + periodSeconds;
        if (needsNoHolding)
        {
            PassOnHeld();
        }
    }

    /// <summary>Returns by how much the sender's clock jumped just before a chunk, or null if it did not.</summary>
    private double? JumpBefore(Chunk chunk)
    {
        if (_latestStamp is not { } latestStamp)
        {
            return null;
        }

        // A sender that is catching up stamps each chunk's end with the current time. Its chunks then overlap, although
        // its clock has not jumped.
        var isOnTime = _usesMeasuredOffset == true && Math.Abs(LagOf(chunk)) < SeamlessSeconds;
        var stepSeconds = chunk.Stamps[0] - latestStamp;
        if (isOnTime || !IsBreak(stepSeconds))
        {
            return null;
        }

        // A step forward is only a gap, unless it would put the samples after their own arrival.
        var landsInFuture = chunk.Stamps[^1] + _offsetSeconds > chunk.HostSeconds + BreakSeconds;
        var isJump = stepSeconds < 0 || landsInFuture;
        return isJump ? stepSeconds - periodSeconds : null;
    }

    /// <summary>Times all held samples and markers, and hands them on.</summary>
    private void PassOnHeld()
    {
        if (_usesMeasuredOffset != true)
        {
            foreach (var chunk in _held.OfType<Chunk>())
            {
                _fit.Add(chunk.Stamps[^1], chunk.HostSeconds - chunk.Stamps[^1]);
            }
        }

        foreach (var chunk in _held.OfType<Chunk>())
        {
            var times = new double[chunk.Stamps.Length];
            for (var sample = 0; sample < times.Length; sample++)
            {
                times[sample] = NextHostSeconds(chunk.Stamps[sample], chunk);
            }

            OnSamples?.Invoke(new SampleBlock(times, chunk.Values, channelCount) { DeviceTimesSeconds = chunk.Stamps });
        }

        foreach (var sent in _held.OfType<SentMarker>())
        {
            var onsetSeconds = (sent.Marker.OnsetSeconds + _offsetSeconds) ?? sent.HostSeconds;
            OnMarker?.Invoke(sent.Marker with { OnsetSeconds = onsetSeconds });
        }

        _held.Clear();
    }

    /// <summary>Returns the host's time of the next sample, at least half a period after the one before.</summary>
    private double NextHostSeconds(double stamp, Chunk chunk)
    {
        var smoothStamp = isRegular ? stamp : _dejitter.Smooth(stamp);
        var offsetSeconds = NextOffset(smoothStamp, chunk);
        _offsetSeconds = offsetSeconds;
        _latestSmoothStamp = smoothStamp;
        _latestHostSeconds = Math.Max(smoothStamp + offsetSeconds, _latestHostSeconds + (periodSeconds / 2));
        return _latestHostSeconds;
    }

    private double NextOffset(double smoothStamp, Chunk chunk)
    {
        var usesMeasuredOffset = _usesMeasuredOffset == true;
        var estimate = usesMeasuredOffset ? chunk.ClockOffsetSeconds!.Value : _fit.At(smoothStamp);
        if (_offsetSeconds is { } offset)
        {
            // A new estimate is approached gradually, so that the samples stay evenly spaced.
            var drift = usesMeasuredOffset ? 0 : _fit.Drift;
            var elapsedSeconds = Math.Max(0, smoothStamp - _latestSmoothStamp);
            var drifted = offset + (drift * elapsedSeconds);
            return drifted + ((estimate - drifted) * Math.Min(1, elapsedSeconds / SlewSeconds));
        }

        // With this offset, the sample would come exactly one period after the last one before a jump.
        var seamlessOffset = _latestHostSeconds + periodSeconds - smoothStamp;
        var continuesSeamlessly = _hasJumped && Math.Abs(seamlessOffset - estimate) < SeamlessSeconds;
        _hasJumped = false;
        return continuesSeamlessly ? seamlessOffset : estimate;
    }
}
