using System.Runtime.CompilerServices;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Gives the slow part of one channel, which is the part that TDDR repairs. It is a struct, so that a loop keeps its
/// state in registers.
/// </summary>
internal struct TddrLowPass
{
    private const double CutOffHz = 0.5;

    private readonly Biquad _first;
    private readonly Biquad _second;
    private (double Near, double Far) _firstDelays;
    private (double Near, double Far) _secondDelays;

    /// <summary>
    /// Builds a third-order Butterworth filter at rest. At a rate so low that all of the signal is slow, it passes
    /// everything.
    /// </summary>
    public TddrLowPass(double rateHz)
    {
        var passAll = new Biquad(B0: 1, B1: 0, B2: 0, A1: 0, A2: 0);
        var sections = CutOffHz < rateHz / 2 ? Butterworth.LowPass(order: 3, CutOffHz, rateHz) : [passAll, passAll];
        _first = sections[0];
        _second = sections[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double input)
    {
        var afterFirst = RunSection(_first, ref _firstDelays, input);
        return RunSection(_second, ref _secondDelays, afterFirst);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RunSection(in Biquad section, ref (double Near, double Far) delays, double input)
    {
        var output = (section.B0 * input) + delays.Near;
        delays.Near = (section.B1 * input) + delays.Far - (section.A1 * output);
        delays.Far = (section.B2 * input) - (section.A2 * output);
        return output;
    }
}
