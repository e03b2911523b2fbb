namespace NirsLab.Signal;

/// <summary>One channel's way through second-order sections, in transposed direct form II.</summary>
internal sealed class BiquadCascade(Biquad[] sections)
{
    private readonly (double First, double Second)[] _delays = new (double, double)[sections.Length];

    /// <summary>Takes the state that this input would have left had it always been there, so that an offset does not ring.</summary>
    public void Settle(double input)
    {
        for (var index = 0; index < sections.Length; index++)
        {
            var section = sections[index];
            var output = section.GainAtZeroHz * input;
            _delays[index] = (output - (section.B0 * input), (section.B2 * input) - (section.A2 * output));
            input = output;
        }
    }

    public double Next(double input)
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

    /// <summary>Filters in place, starting settled on the first value.</summary>
    public void Filter(Span<double> values)
    {
        Settle(values[0]);
        foreach (ref var value in values)
        {
            value = Next(value);
        }
    }
}
