using System.Runtime.CompilerServices;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Cleaning;

/// <summary>Gives the slow part of one channel, which is the part that TDDR repairs. A struct, so that a loop keeps its state in registers.</summary>
internal struct TddrLowPass
{
    private const double CutOffHz = 0.5;

    private readonly Biquad _first;
    private readonly Biquad _second;
    private (double Near, double Far) _firstDelays;
    private (double Near, double Far) _secondDelays;

    /// <summary>A third-order Butterworth filter at rest, or none at a rate so low that all of the signal is slow.</summary>
    public TddrLowPass(double rateHz)
    {
        Biquad[] sections =
            CutOffHz < rateHz / 2
                ? Butterworth.LowPass(order: 3, CutOffHz, rateHz)
                : [new(1, 0, 0, 0, 0), new(1, 0, 0, 0, 0)];
        _first = sections[0];
        _second = sections[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double input) => Through(_second, ref _secondDelays, Through(_first, ref _firstDelays, input));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Through(in Biquad section, ref (double Near, double Far) delays, double input)
    {
        var output = (section.B0 * input) + delays.Near;
        delays.Near = (section.B1 * input) + delays.Far - (section.A1 * output);
        delays.Far = (section.B2 * input) - (section.A2 * output);
        return output;
    }
}
