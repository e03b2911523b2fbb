namespace NirsLab.Signal.Filters;

/// <summary>
/// Keeps the mean of the latest values, passing over missing ones. It never subtracts, so a huge value leaves no
/// rounding error behind.
/// </summary>
internal sealed class SlidingMean(int length)
{
    // The slots are a ring, and a lap is one pass round it. The slots before _next hold this lap's values. Each later
    // slot holds the sum of the previous lap's values from that slot to the end.
    private readonly (double Sum, int Count)[] _slots = new (double, int)[length + 1];
    private (double Sum, int Count) _lap;
    private int _next;

    public double Next(double value)
    {
        if (_next == length)
        {
            for (var slot = length - 1; slot > 0; slot--)
            {
                _slots[slot] = Plus(_slots[slot], _slots[slot + 1]);
            }

            _lap = default;
            _next = 0;
        }

        _slots[_next] = double.IsFinite(value) ? (value, 1) : default;
        _lap = Plus(_lap, _slots[_next]);
        _next++;
        var (sum, count) = Plus(_lap, _slots[_next]);
        return sum / count;
    }

    private static (double Sum, int Count) Plus((double Sum, int Count) first, (double Sum, int Count) second) =>
        (first.Sum + second.Sum, first.Count + second.Count);
}
