namespace NirsLab.Devices.Simulator;

/// <summary>
/// Draws random numbers (SplitMix64) that stay the same in every version of .NET. Each part of the simulation draws
/// under a name of its own, so that adding a part leaves the others' values as they were.
/// </summary>
internal sealed class SeededNoise(int seed, string part)
{
    private ulong _state = part.Aggregate((ulong)seed, (hash, letter) => Mix(hash + letter));

    /// <summary>Draws a number strictly between 0 and 1.</summary>
    public double Uniform()
    {
        _state += 0x9E3779B97F4A7C15;

        // A double holds 52 bits and a half exactly. The half keeps the result away from 0 and 1.
        var top52Bits = Mix(_state) >> 12;
        return (top52Bits + 0.5) / (1UL << 52);
    }

    public double Between(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>Draws from the standard normal distribution, by the Box-Muller transform.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(Math.Tau * Uniform());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
