using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Tells lights apart by on-off codes. Each slot blinks a cyclic shift of one maximal-length sequence, whose steps are
/// called chips, and then stays dark. The levels are solved by least squares, with a constant for ambient light.
/// </summary>
internal sealed class CodeDivision : Division
{
    private const int ChipCount = 127;

    // At 16 kHz a chip has 12 samples, and the last 76 samples of a frame are dark. Other rates keep these proportions.
    private const int ChipSamplesAt16kHz = 12;
    private const int FrameSamplesAt16kHz = 1600;
    private static readonly int[] Sequence = [.. ShiftRegister().Take(ChipCount)];

    private readonly int _chipSamples;
    private readonly int _shiftChips;
    private readonly double[][] _weights;
    private readonly double[][] _basis;

    public CodeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        _chipSamples = frameSamples * ChipSamplesAt16kHz / FrameSamplesAt16kHz;
        if (slots >= ChipCount - 1)
        {
            throw new InputException($"A code of {ChipCount} chips has no room for {slots} shifts.");
        }

        _shiftChips = ChipCount / (slots + 1);
        // The columns are the constant, each slot, and the slot that is never lit. The last row is the dark stretch.
        var design = Matrix<double>.Build.Dense(ChipCount + 1, slots + 2, (chip, column) =>
            column == 0 ? 1 : ChipValue(column - 1, chip)
        );

        // These orthonormal columns span the lit slots' codes, with the constant taken out.
        _basis = design.QR(QRMethod.Thin).Q.ToColumnArrays()[1..^1];
        _weights = [.. design.PseudoInverse().ToRowArrays().Skip(1).Select(WeightsPerSample)];
    }

    public override string Describe(int slot) => $"shift of {slot * _shiftChips} chips";

    public override double[] Drive(int slot) =>
        [.. Enumerable.Range(0, FrameSamples).Select(sample => (double)ChipValue(slot, sample / _chipSamples))];

    public override double Level(ReadOnlySpan<double> frame, int slot) => TensorPrimitives.Dot(frame, _weights[slot]);

    /// <summary>
    /// Finds the frame start at which the codes fit the waveform best. Without the dark stretch, a late frame would
    /// look like another slot's shift of the code.
    /// </summary>
    public override int FindStart(double[] cyclicAverage, int? near)
    {
        var sums = RunningSums(cyclicAverage);
        var chipMeans = new double[ChipCount + 1];
        var step = Math.Max(1, _chipSamples / ChipSamplesAt16kHz);
        double ExplainedPower(int start)
        {
            for (var chip = 0; chip <= ChipCount; chip++)
            {
                var from = start + (chip * _chipSamples);
                var to = start + EndOfChip(chip);
                chipMeans[chip] = (sums[to] - sums[from]) / (to - from);
            }

            return _basis.Sum(column => Math.Pow(TensorPrimitives.Dot<double>(column, chipMeans), 2));
        }

        var coarseStarts = Enumerable.Range(0, FrameSamples / step).Select(index => index * step);
        var coarseStart = near ?? coarseStarts.MaxBy(ExplainedPower);
        var offsets = Enumerable.Range(-2 * step, (4 * step) + 1);
        var fineStarts = offsets.Select(offset => (coarseStart + offset + FrameSamples) % FrameSamples);
        return fineStarts.MaxBy(ExplainedPower);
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

    /// <summary>Returns 1 if a slot is lit during a chip, and 0 if it is dark.</summary>
    private int ChipValue(int slot, int chip) =>
        chip < ChipCount ? Sequence[(chip + (slot * _shiftChips)) % ChipCount] : 0;

    private int EndOfChip(int chip) => chip < ChipCount ? (chip + 1) * _chipSamples : FrameSamples;

    /// <summary>
    /// Spreads each chip's weight over its samples. The chip's first quarter is left out while the detector settles,
    /// and its last twelfth in case the frame's start is a little off.
    /// </summary>
    private double[] WeightsPerSample(double[] perChip)
    {
        var settlingSamples = _chipSamples / 4;

        // Adding 6 rounds the twelfth to the nearest sample.
        var guardSamples = (_chipSamples + 6) / 12;
        var weights = new double[FrameSamples];
        for (var chip = 0; chip <= ChipCount; chip++)
        {
            var from = (chip * _chipSamples) + settlingSamples;
            var to = EndOfChip(chip) - guardSamples;
            var settled = weights.AsSpan(from..to);
            settled.Fill(perChip[chip] / settled.Length);
        }

        return weights;
    }
}
