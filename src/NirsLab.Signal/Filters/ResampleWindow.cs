namespace NirsLab.Signal.Filters;

/// <summary>The latest 2 · reach samples, with stand-ins for missing values. Place 0 is the oldest.</summary>
internal sealed class ResampleWindow(int channels, int reach)
{
    private readonly double[] _seconds = [.. Enumerable.Repeat(double.NaN, 2 * reach)];
    private readonly double[] _values = new double[2 * reach * channels];
    private readonly bool[] _known = new bool[2 * reach * channels];
    private readonly int[] _missingRuns = [.. Enumerable.Repeat(reach, channels)];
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
            var held = _values[before + channel];
            _known[at + channel] = isKnown;
            _values[at + channel] = isKnown ? row[channel] : held;
            if (isKnown && _missingRuns[channel] > 0)
            {
                Mend(channel, held, row[channel]);
            }

            _missingRuns[channel] = isKnown ? 0 : Math.Min(reach, _missingRuns[channel] + 1);
        }
    }

    /// <summary>Draws a line across a short absence. After a long one, all that came before has been read, and its level must not leak in.</summary>
    private void Mend(int channel, double held, double value)
    {
        var run = _missingRuns[channel];
        for (var back = 1; back <= (run < reach ? run : _seconds.Length - 1); back++)
        {
            _values[(Slot(_seconds.Length - 1 - back) * channels) + channel] =
                run < reach ? value + ((held - value) * back / (run + 1)) : value;
        }
    }

    private int Slot(int place) => (_oldest + place) % _seconds.Length;
}
