namespace NirsLab.Signal.Filters;

/// <summary>Holds the latest 2 · reach samples, with stand-ins for missing values. Place 0 is the oldest.</summary>
internal sealed class ResampleWindow(int channels, int reach)
{
    private readonly double[] _seconds = [.. Enumerable.Repeat(double.NaN, 2 * reach)];
    private readonly double[] _values = new double[2 * reach * channels];
    private readonly bool[] _known = new bool[2 * reach * channels];
    private readonly int[] _missingCounts = [.. Enumerable.Repeat(reach, channels)];
    private int _oldest;

    public double Seconds(int place) => _seconds[Slot(place)];

    public bool IsKnown(int place, int channel) => _known[(Slot(place) * channels) + channel];

    public ReadOnlySpan<double> Bridged(int place) => _values.AsSpan(Slot(place) * channels, channels);

    public void Add(double seconds, ReadOnlySpan<double> row)
    {
        var at = _oldest * channels;
        var before = Slot(_seconds.Length - 1) * channels;
        _seconds[_oldest] = seconds;
        _oldest = Slot(1);
        for (var channel = 0; channel < channels; channel++)
        {
            var isKnown = double.IsFinite(row[channel]);
            var previous = _values[before + channel];
            _known[at + channel] = isKnown;
            _values[at + channel] = isKnown ? row[channel] : previous;
            if (isKnown && _missingCounts[channel] > 0)
            {
                FillGap(channel, previous, row[channel]);
            }

            _missingCounts[channel] = isKnown ? 0 : Math.Min(reach, _missingCounts[channel] + 1);
        }
    }

    /// <summary>
    /// Fills in missing values once the signal is back. A short gap is interpolated. After a long gap the whole window
    /// takes the new value, so that the level before the gap does not leak into later output.
    /// </summary>
    private void FillGap(int channel, double previous, double value)
    {
        var missing = _missingCounts[channel];
        var isShort = missing < reach;
        var count = isShort ? missing : _seconds.Length - 1;
        for (var back = 1; back <= count; back++)
        {
            var slot = Slot(_seconds.Length - 1 - back);
            _values[(slot * channels) + channel] = isShort
                ? value + ((previous - value) * back / (missing + 1))
                : value;
        }
    }

    private int Slot(int place) => (_oldest + place) % _seconds.Length;
}
