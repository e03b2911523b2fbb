using System.Runtime.InteropServices;

namespace NirsLab.Acquisition.Feed;

/// <summary>
/// Keeps the last minutes of a stream in a ring buffer, for drawing only. A fast stream is reduced to each interval's
/// minimum and maximum, so that spikes stay visible.
/// </summary>
internal sealed class TraceHistory
{
    public const double KeptSeconds = 300;
    private const double MaxPointsPerSecond = 60;

    // This keeps a late viewer's chunks off the large object heap, which only a full collection frees.
    private const int MaxValuesPerRead = 16_000;

    private readonly int _channels;
    private readonly int _samplesPerInterval;
    private readonly double[] _times;
    private readonly float[] _values;
    private readonly double[] _lowest;
    private readonly double[] _highest;
    private readonly Lock _gate = new();
    private int _samplesInInterval;
    private double _intervalStart;
    private long _written;

    public TraceHistory(StreamInfo stream)
    {
        Stream = stream;
        _channels = stream.Channels.Count;
        if (stream.RateHz <= MaxPointsPerSecond)
        {
            _samplesPerInterval = 1;
            PointsPerSecond = stream.RateHz;
        }
        else
        {
            // Each interval gives two points: its lowest and its highest values.
            _samplesPerInterval = (int)Math.Ceiling(2 * stream.RateHz / MaxPointsPerSecond);
            PointsPerSecond = 2 * stream.RateHz / _samplesPerInterval;
        }

        _times = new double[(int)Math.Ceiling(KeptSeconds * PointsPerSecond) + 1];
        _values = new float[_times.Length * _channels];
        _lowest = new double[_channels];
        _highest = new double[_channels];
    }

    /// <summary>This is raised on the writer's thread once there are new points.</summary>
    public event Action? Grown;

    public StreamInfo Stream { get; }

    public double PointsPerSecond { get; }

    public void Append(SampleBlock block)
    {
        var before = _written;
        lock (_gate)
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                if (_samplesPerInterval == 1)
                {
                    Write(block.TimesSeconds[sample], block.Row(sample));
                }
                else
                {
                    Reduce(block.TimesSeconds[sample], block.Row(sample));
                }
            }
        }

        if (_written > before)
        {
            Grown?.Invoke();
        }
    }

    /// <summary>Returns the points from a position on, or from the oldest that is still kept.</summary>
    public TracePoints ReadFrom(long position)
    {
        lock (_gate)
        {
            var first = Math.Max(position, _written - _times.Length);
            var slot = (int)(first % _times.Length);
            var pointsBeforeWrap = _times.Length - slot;
            var maxPoints = Math.Max(1, MaxValuesPerRead / _channels);
            var count = (int)Math.Min(_written - first, Math.Min(pointsBeforeWrap, maxPoints));
            var times = MemoryMarshal.AsBytes(_times.AsSpan(slot, count)).ToArray();
            var values = MemoryMarshal.AsBytes(_values.AsSpan(slot * _channels, count * _channels)).ToArray();
            var next = first + count;
            return new TracePoints(times, values, next, HasMore: next < _written);
        }
    }

    /// <summary>Adds a sample to the current interval, and writes the interval's extremes when it is full.</summary>
    private void Reduce(double seconds, ReadOnlySpan<double> row)
    {
        if (_samplesInInterval == 0)
        {
            _intervalStart = seconds;
            Array.Fill(_lowest, double.NaN);
            Array.Fill(_highest, double.NaN);
        }

        for (var channel = 0; channel < _channels; channel++)
        {
            _lowest[channel] = double.MinNumber(_lowest[channel], row[channel]);
            _highest[channel] = double.MaxNumber(_highest[channel], row[channel]);
        }

        _samplesInInterval++;
        if (_samplesInInterval == _samplesPerInterval)
        {
            Write(_intervalStart, _lowest);
            Write(seconds, _highest);
            _samplesInInterval = 0;
        }
    }

    private void Write(double seconds, ReadOnlySpan<double> row)
    {
        var slot = (int)(_written % _times.Length);
        _written++;
        _times[slot] = seconds;
        for (var channel = 0; channel < _channels; channel++)
        {
            _values[(slot * _channels) + channel] = (float)row[channel];
        }
    }
}
