namespace NirsLab.Devices.Instruments;

/// <summary>
/// Brings one instrument's stamps, in seconds, onto the host's clock: by the measured correction while they are on the clock that it
/// was measured for, and otherwise by a fit to their arrivals. The times that it gives always rise.
/// </summary>
/// <param name="isRegular">The stamps count samples, so they have no jitter.</param>
internal sealed class Timebase(double periodSeconds, int channelCount, bool isRegular)
{
    private const double ForeignSeconds = 2,
        BreakSeconds = 0.5,
        SeamlessSeconds = 0.25,
        SlewSeconds = 2;
    private const double ShortestHoldSeconds = 1,
        LongestHoldSeconds = 10;

    private readonly List<Arrival> _held = [];
    private ClockFit _fit = new();
    private Dejitter _dejitter = new(periodSeconds);
    private bool? _isTrusted;
    private double? _offset;
    private double? _latestStamp;
    private double _latestSmooth;
    private double _latestTime = double.NegativeInfinity;
    private bool _hasJumped;

    public Action<SampleBlock>? Timed { get; set; }

    public Action<Marker>? Marked { get; set; }

    /// <summary>Told by how many seconds the stamps have jumped, or are off our clock.</summary>
    public Action<double>? Jumped { get; set; }

    /// <summary>How far these stamps are from the sender's LSL clock, if too far to be on it.</summary>
    public double? Judge(Chunk chunk) =>
        (_isTrusted = Math.Abs(LagOf(chunk)) <= ForeignSeconds).Value || chunk.Correction is null
            ? null
            : -LagOf(chunk);

    public void Take(Chunk chunk)
    {
        for (var (start, end) = (0, 1); start < chunk.Stamps.Length; start = end++)
        {
            while (end < chunk.Stamps.Length && !IsBreak(chunk.Stamps[end] - chunk.Stamps[end - 1]))
            {
                end++;
            }

            TakeUnbroken(
                end - start == chunk.Stamps.Length
                    ? chunk
                    : chunk with
                    {
                        Stamps = chunk.Stamps[start..end],
                        Values = chunk.Values[(start * channelCount)..(end * channelCount)],
                    }
            );
        }
    }

    public void Take(SentMarker marker)
    {
        _held.Add(marker);
        if (_held.Count == 1 && _offset is not null)
        {
            Pass();
        }
    }

    /// <summary>
    /// Late samples are a backlog if the ones behind them catch up, and otherwise follow a gap that their stamps do not show.
    /// They wait until that is known.
    /// </summary>
    public void Release(double hostSeconds)
    {
        if (_held.Count == 0 || hostSeconds - _held[0].HostSeconds < ShortestHoldSeconds)
        {
            return;
        }

        double Earliest(bool recent) =>
            _held
                .OfType<Chunk>()
                .Where(chunk => recent == (hostSeconds - chunk.HostSeconds < BreakSeconds))
                .Select(LatenessOf)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
        if (
            !(Earliest(recent: true) < Earliest(recent: false) - 0.1)
            || hostSeconds - _held[0].HostSeconds > LongestHoldSeconds
        )
        {
            _fit = new ClockFit();
            _offset = null;
            Pass();
        }
    }

    public void Restart()
    {
        Release(double.PositiveInfinity);
        _fit = new ClockFit();
        _dejitter = new Dejitter(periodSeconds);
        _isTrusted = null;
        _offset = null;
        _latestStamp = null;
    }

    private static double LagOf(Chunk chunk) => chunk.HostSeconds - chunk.Stamps[^1] - (chunk.Correction ?? double.NaN);

    private bool IsBreak(double stepSeconds) => Math.Abs(stepSeconds - periodSeconds) > BreakSeconds;

    private double LatenessOf(Chunk chunk) => chunk.HostSeconds - chunk.Stamps[^1] - _fit.At(chunk.Stamps[^1]);

    private void TakeUnbroken(Chunk chunk)
    {
        // A sender that catches up stamps each chunk's end with the present, so the chunks overlap.
        var isOnTime = _isTrusted == true && Math.Abs(LagOf(chunk)) < SeamlessSeconds;
        if (
            chunk.Stamps[0] - _latestStamp is { } step
            && IsBreak(step)
            && !isOnTime
            && (step < 0 || chunk.Stamps[^1] + _offset > chunk.HostSeconds + BreakSeconds)
        )
        {
            Restart();
            _isTrusted = Math.Abs(LagOf(chunk)) < SeamlessSeconds;
            _hasJumped = true;
            Jumped?.Invoke(step - periodSeconds);
        }
        else if (_isTrusted is null && Judge(chunk) is { } off)
        {
            Jumped?.Invoke(off);
        }

        _latestStamp = chunk.Stamps[^1];
        _held.Add(chunk);
        if (_isTrusted == true || _fit.IsEmpty || LatenessOf(chunk) < BreakSeconds + periodSeconds)
        {
            Pass();
        }
    }

    private void Pass()
    {
        foreach (var chunk in _held.OfType<Chunk>().Where(_ => _isTrusted != true))
        {
            _fit.Add(chunk.Stamps[^1], chunk.HostSeconds - chunk.Stamps[^1]);
        }

        foreach (var chunk in _held.OfType<Chunk>())
        {
            Timed?.Invoke(
                new SampleBlock(
                    Array.ConvertAll(chunk.Stamps, stamp => TimeOf(stamp, chunk)),
                    chunk.Values,
                    channelCount
                )
                {
                    DeviceTimesSeconds = chunk.Stamps,
                }
            );
        }

        foreach (var sent in _held.OfType<SentMarker>())
        {
            Marked?.Invoke(sent.Marker with { OnsetSeconds = sent.Marker.OnsetSeconds + _offset ?? sent.HostSeconds });
        }

        _held.Clear();
    }

    private double TimeOf(double stamp, Chunk chunk)
    {
        var smooth = isRegular ? stamp : _dejitter.Smooth(stamp);
        var (target, drift) = _isTrusted == true ? (chunk.Correction!.Value, 0) : (_fit.At(smooth), _fit.Drift);
        if (_offset is { } offset)
        {
            // A new estimate is approached gradually, so that the samples stay evenly spaced.
            var elapsed = Math.Max(0, smooth - _latestSmooth);
            offset += drift * elapsed;
            _offset = offset + ((target - offset) * Math.Min(1, elapsed / SlewSeconds));
        }
        else
        {
            var seamless = _latestTime + periodSeconds - smooth;
            _offset = _hasJumped && Math.Abs(seamless - target) < SeamlessSeconds ? seamless : target;
            _hasJumped = false;
        }

        _latestSmooth = smooth;
        return _latestTime = Math.Max(smooth + _offset.Value, _latestTime + (periodSeconds / 2));
    }
}
