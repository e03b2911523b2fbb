using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace NirsLab.Devices.Demodulation;

/// <summary>A cyclic shift of one maximal-length sequence for each slot, then a dark stretch. Solved by least squares, with a constant for ambient light.</summary>
internal sealed class CodeDivision : Division
{
    private const int Chips = 127;
    private static readonly int[] Sequence = [.. ShiftRegister().Take(Chips)];

    private readonly int _chipSamples;
    private readonly int _shiftChips;
    private readonly double[][] _weights;
    private readonly double[][] _basis;

    public CodeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        // As at 16 kHz, where a chip has 12 samples and 76 stay dark.
        _chipSamples = frameSamples * 12 / 1600;
        if (slots >= Chips - 1)
        {
            throw new InputException($"A code of {Chips} chips has no room for {slots} shifts.");
        }

        _shiftChips = Chips / (slots + 1);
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

    /// <summary>Where the codes explain most. The dark stretch is what tells a late frame from another shift.</summary>
    public override int FindStart(double[] folded, int? near)
    {
        var sums = Sums(folded);
        var means = new double[Chips + 1];
        var step = Math.Max(1, _chipSamples / 12);
        double Explained(int start)
        {
            for (var chip = 0; chip <= Chips; chip++)
            {
                means[chip] =
                    (sums[start + EndOf(chip)] - sums[start + (chip * _chipSamples)])
                    / (EndOf(chip) - (chip * _chipSamples));
            }

            return _basis.Sum(column => Math.Pow(TensorPrimitives.Dot<double>(column, means), 2));
        }

        var rough = near ?? Enumerable.Range(0, FrameSamples / step).Select(index => index * step).MaxBy(Explained);
        return Enumerable
            .Range(-2 * step, (4 * step) + 1)
            .Select(offset => (rough + offset + FrameSamples) % FrameSamples)
            .MaxBy(Explained);
    }

    /// <summary>x⁷ + x⁶ + 1, from all ones.</summary>
    private static IEnumerable<int> ShiftRegister()
    {
        for (var state = 0x7F; ; state = ((state << 1) & 0x7F) | (((state >> 6) ^ (state >> 5)) & 1))
        {
            yield return state >> 6;
        }
    }

    private int Chip(int slot, int chip) => chip < Chips ? Sequence[(chip + (slot * _shiftChips)) % Chips] : 0;

    private int EndOf(int chip) => chip < Chips ? (chip + 1) * _chipSamples : FrameSamples;

    /// <summary>A chip's first quarter is left out, while the detector settles; and its last twelfth, in case the frame's start is a little off.</summary>
    private double[] PerSample(double[] perChip)
    {
        var weights = new double[FrameSamples];
        for (var chip = 0; chip <= Chips; chip++)
        {
            var settled = weights.AsSpan(
                ((chip * _chipSamples) + (_chipSamples / 4))..(EndOf(chip) - ((_chipSamples + 6) / 12))
            );
            settled.Fill(perChip[chip] / settled.Length);
        }

        return weights;
    }
}
