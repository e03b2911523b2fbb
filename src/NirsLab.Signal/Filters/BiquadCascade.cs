using System.Numerics;
using System.Runtime.CompilerServices;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Runs second-order sections in transposed direct form II, with one channel in each lane of a vector. Lanes never mix
/// and no product is fused, so the result is the same to the bit for any vector width.
/// </summary>
internal sealed class BiquadCascade(Biquad[] sections)
{
    private readonly (Vector<double> First, Vector<double> Second)[] _delays = new (Vector<double>, Vector<double>)[
        sections.Length
    ];

    /// <summary>Returns how many cascades this many channels need.</summary>
    public static int CountFor(int channels) => (channels + Vector<double>.Count - 1) / Vector<double>.Count;

    /// <summary>
    /// Puts the chosen lanes in the steady state for a constant input, so that a signal's offset does not ring.
    /// </summary>
    public void Settle(Vector<double> input, Vector<double> lanes)
    {
        for (var index = 0; index < sections.Length; index++)
        {
            var section = sections[index];
            ref var delay = ref _delays[index];
            var output = section.GainAtZeroHz * input;
            delay.First = Vector.ConditionalSelect(lanes, output - (section.B0 * input), delay.First);
            delay.Second = Vector.ConditionalSelect(lanes, (section.B2 * input) - (section.A2 * output), delay.Second);
            input = output;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Next(Vector<double> input)
    {
        for (var index = 0; index < sections.Length; index++)
        {
            ref readonly var section = ref sections[index];
            ref var delay = ref _delays[index];
            var output = (section.B0 * input) + delay.First;
            delay.First = (section.B1 * input) - (section.A1 * output) + delay.Second;
            delay.Second = (section.B2 * input) - (section.A2 * output);
            input = output;
        }

        return input;
    }

    /// <summary>Filters in place, forwards and then backwards, each time starting settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FilterBothWays(Span<Vector<double>> values)
    {
        Settle(values[0], Vector<double>.AllBitsSet);
        foreach (ref var value in values)
        {
            value = Next(value);
        }

        Settle(values[^1], Vector<double>.AllBitsSet);
        for (var index = values.Length - 1; index >= 0; index--)
        {
            values[index] = Next(values[index]);
        }
    }
}
