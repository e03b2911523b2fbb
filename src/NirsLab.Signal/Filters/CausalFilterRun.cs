using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NirsLab.Signal.Filters;

/// <summary>Filters forwards only, each channel starting in steady state at its first good sample.</summary>
/// <param name="passedHz">The frequency whose group delay is reported.</param>
internal sealed class CausalFilterRun(StreamInfo stream, Biquad[] sections, double passedHz) : StageRun
{
    private readonly BiquadCascade[] _filters =
    [
        .. Enumerable.Range(0, BiquadCascade.CountFor(stream.Channels.Count)).Select(_ => new BiquadCascade(sections)),
    ];
    private readonly Vector<double>[] _lastGood =
    [
        .. Enumerable.Repeat(Vector.Create(double.NaN), BiquadCascade.CountFor(stream.Channels.Count)),
    ];
    private readonly Vector<double>[] _row = new Vector<double>[BiquadCascade.CountFor(stream.Channels.Count)];

    public override StreamInfo Output => stream;

    public override double DelaySeconds { get; } =
        sections.Sum(section => section.GroupDelaySamples(passedHz / stream.RateHz)) / stream.RateHz;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override SampleBlock Process(SampleBlock block)
    {
        var result = OutputFor(block);
        var row = MemoryMarshal.Cast<Vector<double>, double>(_row.AsSpan())[..block.ChannelCount];
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            block.Row(sample).CopyTo(row);
            for (var group = 0; group < _filters.Length; group++)
            {
                _row[group] = Next(_filters[group], ref _lastGood[group], _row[group]);
            }

            row.CopyTo(result.Values.AsSpan(sample * row.Length));
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Next(BiquadCascade filter, ref Vector<double> lastGood, Vector<double> values)
    {
        var good = Vector.IsFinite(values);
        var starting = good & Vector.IsNaN(lastGood);
        if (Vector.AnyWhereAllBitsSet(starting))
        {
            filter.Settle(values, starting);
        }

        // The last good value replaces a missing one, so that the filter's state still advances.
        var input = Vector.ConditionalSelect(good, values, lastGood);
        var output = filter.Next(input);

        // A state that has overflowed never becomes finite again, so its channel starts afresh.
        var isFinite = Vector.IsFinite(output);
        lastGood = Vector.ConditionalSelect(isFinite, input, Vector.Create(double.NaN));
        return Vector.ConditionalSelect(good & isFinite, output, Vector.Create(double.NaN));
    }
}
