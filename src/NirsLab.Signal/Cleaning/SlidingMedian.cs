namespace NirsLab.Signal.Cleaning;

/// <summary>The median of the latest values, none of which may be NaN.</summary>
internal sealed class SlidingMedian(int capacity)
{
    private readonly double[] _byAge = new double[capacity];
    private readonly double[] _sorted = new double[capacity];
    private int _next;

    public int Count { get; private set; }

    public double Value => (_sorted[(Count - 1) / 2] + _sorted[Count / 2]) / 2;

    public void Add(double value)
    {
        // The oldest value's slot is freed, and the values between it and the new value's slot move over by one.
        var free = Count < capacity ? Count : CountUnder(_byAge[_next]);
        var place = CountUnder(value);
        if (place > free)
        {
            place--;
            _sorted.AsSpan(free + 1, place - free).CopyTo(_sorted.AsSpan(free));
        }
        else
        {
            _sorted.AsSpan(place, free - place).CopyTo(_sorted.AsSpan(place + 1));
        }

        _sorted[place] = value;
        _byAge[_next] = value;
        _next = (_next + 1) % capacity;
        Count = Math.Min(Count + 1, capacity);
    }

    private int CountUnder(double value)
    {
        var low = 0;
        var high = Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_sorted[middle] < value)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
