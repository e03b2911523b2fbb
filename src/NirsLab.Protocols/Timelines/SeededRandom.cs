namespace NirsLab.Protocols.Timelines;

/// <summary>
/// Draws random numbers by SplitMix64. A published seed must give the same order for ever, which <see cref="Random"/>
/// does not promise.
/// </summary>
internal sealed class SeededRandom(int seed)
{
    private ulong _state = unchecked((ulong)seed);

    public ulong NextBits()
    {
        _state += 0x9E3779B97F4A7C15;
        var bits = _state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public double Between(double low, double high)
    {
        // The top 53 bits fill a double's mantissa.
        var fraction = (NextBits() >> 11) / (double)(1UL << 53);
        return low + ((high - low) * fraction);
    }

    public int Below(int count) => (int)Between(0, count);

    public T OneOf<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    /// <summary>Rounds up or down at random, so that a rate such as 4.5 in 18 holds on average.</summary>
    public int Round(double value) => (int)Math.Floor(Math.Round(value, 9) + Between(0, 1));

    public void Shuffle<T>(IList<T> items)
    {
        for (var last = items.Count - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
