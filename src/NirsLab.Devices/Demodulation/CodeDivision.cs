using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Gives each slot a cyclic shift of one maximal-length sequence, followed by a dark stretch. The levels are solved by
/// least squares, with a constant for ambient light.
/// </summary>
internal sealed class CodeDivision : Division
{
    private const int Chips = 127;

    // Every rate keeps the proportions of 16 kHz, where a chip has 12 samples and 76 of the frame stay dark.
    private const int ChipSamplesAt16kHz = 12;
    private const int FrameSamplesAt16kHz = 1600;
    private static readonly int[] Sequence = [.. ShiftRegister().Take(Chips)];

    private readonly int _chipSamples;
    private readonly int _shiftChips;
    private readonly double[][] _weights;
    private readonly double[][] _basis;

    public CodeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        _chipSamples = frameSamples * ChipSamplesAt16kHz / FrameSamplesAt16kHz;
        if (slots >= Chips - 1)
        {
            throw new InputException($"A code of {Chips} chips has no room for {slots} shifts.");
        }

        _shiftChips = Chips / (slots + 1);
        // The columns are the constant, each slot, and the slot that is never lit. The last row is the dark stretch.
        var design = Matrix<double>.Build.Dense(Chips + 1, slots + 2, (chip, column) =>
            column == 0 ? 1 : Chip(column - 1, chip)
        );
        _basis = design.QR(QRMethod.Thin).Q.ToColumnArrays()[1..^1];
        _weights = [.. design.PseudoInverse().ToRowArrays().Skip(1).Select(PerSample)];
    }

    public override string Describe(int slot) => $"shift of {slot * _shiftChips} chips";

    public override double[] Drive(int slot) =>
        [.. Enumerable.Range(0, FrameSamples).Select(sample => (double)Chip(slot, sample / _chipSamples))];

    public override double Level(ReadOnlySpan<double> frame, int slot) => TensorPrimitives.Dot(frame, _weights[slot]);

    /// <summary>
    /// Finds the start at which the codes explain most. The dark stretch is what tells a late frame from another shift.
    /// </summary>
    public override int FindStart(double[] folded, int? near)
    {
        var sums = Sums(folded);
        var means = new double[Chips + 1];
        var step = Math.Max(1, _chipSamples / ChipSamplesAt16kHz);
        double Explained(int start)
        {
            for (var chip = 0; chip <= Chips; chip++)
            {
                var from = start + (chip * _chipSamples);
                var to = start + EndOf(chip);
                means[chip] = (sums[to] - sums[from]) / (to - from);
            }

            return _basis.Sum(column => Math.Pow(TensorPrimitives.Dot<double>(column, means), 2));
        }

        var coarseStarts = Enumerable.Range(0, FrameSamples / step).Select(index => index * step);
        var rough = near ?? coarseStarts.MaxBy(Explained);
        var offsets = Enumerable.Range(-2 * step, (4 * step) + 1);
        var fineStarts = offsets.Select(offset => (rough + offset + FrameSamples) % FrameSamples);
        return fineStarts.MaxBy(Explained);
    }

    /// <summary>Yields the output of the shift register x⁷ + x⁶ + 1, starting from all ones.</summary>
    private static IEnumerable<int> ShiftRegister()
    {
        const int SevenBits = 0x7F;
        var state = SevenBits;
        while (true)
        {
            yield return state >> 6;
            var feedback = ((state >> 6) ^ (state >> 5)) & 1;
            state = ((state << 1) & SevenBits) | feedback;
        }
    }

    private int Chip(int slot, int chip) => chip < Chips ? Sequence[(chip + (slot * _shiftChips)) % Chips] : 0;

    private int EndOf(int chip) => chip < Chips ? (chip + 1) * _chipSamples : FrameSamples;

    /// <summary>
    /// Spreads each chip's weight over its samples. Its first quarter is left out while the detector settles, and its
    /// last twelfth in case the frame's start is a little off.
    /// </summary>
    private double[] PerSample(double[] perChip)
    {
        var settlingSamples = _chipSamples / 4;
        var guardSamples = (_chipSamples + 6) / 12;
        var weights = new double[FrameSamples];
        for (var chip = 0; chip <= Chips; chip++)
        {
            var from = (chip * _chipSamples) + settlingSamples;
            var to = EndOf(chip) - guardSamples;
            var settled = weights.AsSpan(from..to);
            settled.Fill(perChip[chip] / settled.Length);
        }

        return weights;
    }
}
