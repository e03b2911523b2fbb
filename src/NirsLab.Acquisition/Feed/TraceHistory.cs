using System.Runtime.InteropServices;

namespace NirsLab.Acquisition.Feed;

/// <summary>The last minutes of a stream, for drawing only. A fast stream is reduced to each interval's extremes, so that no spike hides.</summary>
internal sealed class TraceHistory
{
    public const double KeptSeconds = 300;
    private const double MostPointsPerSecond = 60;

    // Keeps a late viewer's chunks off the large object heap, which only a full collection frees.
    private const int MostValuesPerRead = 16_000;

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
        _samplesPerInterval =
            stream.RateHz <= MostPointsPerSecond ? 1 : (int)Math.Ceiling(2 * stream.RateHz / MostPointsPerSecond);
        PointsPerSecond = _samplesPerInterval == 1 ? stream.RateHz : 2 * stream.RateHz / _samplesPerInterval;
        _times = new double[(int)Math.Ceiling(KeptSeconds * PointsPerSecond) + 1];
        _values = new float[_times.Length * _channels];
        _lowest = new double[_channels];
        _highest = new double[_channels];
    }

    /// <summary>Raised on the writer's thread once there are new points.</summary>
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

    /// <summary>The points from a position on, or from the oldest that is still kept.</summary>
    public (byte[] Times, byte[] Values, long Next, bool HasMore) ReadFrom(long position)
    {
        lock (_gate)
        {
            var first = Math.Max(position, _written - _times.Length);
            var slot = (int)(first % _times.Length);
            var count = (int)
                Math.Min(_written - first, Math.Min(_times.Length - slot, Math.Max(1, MostValuesPerRead / _channels)));
            return (
                MemoryMarshal.AsBytes(_times.AsSpan(slot, count)).ToArray(),
                MemoryMarshal.AsBytes(_values.AsSpan(slot * _channels, count * _channels)).ToArray(),
                first + count,
                first + count < _written
            );
        }
    }

    private void Reduce(double seconds, ReadOnlySpan<double> row)
    {
        if (_samplesInInterval++ == 0)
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

        if (_samplesInInterval == _samplesPerInterval)
        {
            Write(_intervalStart, _lowest);
            Write(seconds, _highest);
            _samplesInInterval = 0;
        }
    }

    private void Write(double seconds, ReadOnlySpan<double> row)
    {
        var slot = (int)(_written++ % _times.Length);
        _times[slot] = seconds;
        for (var channel = 0; channel < _channels; channel++)
        {
            _values[(slot * _channels) + channel] = (float)row[channel];
        }
    }
}
