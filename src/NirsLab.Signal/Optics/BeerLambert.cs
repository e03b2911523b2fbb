using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal;

/// <summary>Optical density to changes of HbO and HbR in µM, by least squares over each pair's wavelengths.</summary>
[Step("hb", "Beer-Lambert", "Turns optical density into changes of HbO and HbR.")]
public sealed record BeerLambert([Setting("ppf", "Pathlength factor", Above = 0)] double PathlengthFactor = 6) : Stage
{
    private const double MolarPerMicromolar = 1e-6;
    private const double CmPerMm = 0.1;

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity];

    public override StreamKind Gives(StreamKind input) => StreamKind.Hemoglobin;

    public override string Describe() => $"modified Beer-Lambert law with a pathlength factor of {PathlengthFactor}";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var pairs = input.Pairs();
        var solutions = new Solution?[pairs.Count];
        string? firstProblem = null;
        for (var index = 0; index < pairs.Count; index++)
        {
            try
            {
                solutions[index] = Solve(input, pairs[index], context.Montage.DistanceMm(pairs[index]));
            }
            catch (InputException problem)
            {
                firstProblem ??= $"{pairs[index]}: {problem.Message}";
            }
        }

        if (solutions.All(solution => solution is null))
        {
            throw Refusal($"no pair can be converted. {firstProblem ?? "No channel names a source and a detector."}");
        }

        Channel[] channels =
        [
            .. from pair in pairs
               from chromophore in new[] { Chromophore.Hbo, Chromophore.Hbr }
               select new Channel(new HemoglobinKey(pair, chromophore), Units.Micromolar),
        ];
        return new Run(input with { Kind = StreamKind.Hemoglobin, Channels = channels }, solutions);
    }

    private Solution Solve(StreamInfo input, OptodePair pair, double? distanceMm)
    {
        if (distanceMm is not (> 0 and < double.PositiveInfinity))
        {
            throw new InputException("The distance from source to detector is unknown or zero. Give the optodes' positions, or a distance.");
        }

        var columns = Enumerable.Range(0, input.Channels.Count)
            .Where(column => input.Channels[column].Key is WavelengthKey key && key.Pair == pair)
            .ToArray();
        var wavelengthsNm = Array.ConvertAll(columns, column => ((WavelengthKey)input.Channels[column].Key).WavelengthNm);
        if (wavelengthsNm.Distinct().Count() < 2)
        {
            throw new InputException("It takes at least two wavelengths to tell HbO from HbR.");
        }

        // The table is decadic, and our optical density is a natural logarithm.
        var scale = Math.Log(10) * distanceMm.Value * CmPerMm * PathlengthFactor * MolarPerMicromolar;
        var densityPerMicromolar = scale * Matrix<double>.Build.DenseOfRowArrays(
            wavelengthsNm.Select(Extinction.At).Select(extinction => new[] { extinction.Hbo, extinction.Hbr }));
        var inverse = densityPerMicromolar.PseudoInverse();
        return new Solution(columns, inverse.Row(0).ToArray(), inverse.Row(1).ToArray());
    }

    private sealed record Solution(int[] Columns, double[] HboWeights, double[] HbrWeights);

    private sealed class Run(StreamInfo output, Solution?[] solutions) : StageRun
    {
        public override StreamInfo Output => output;

        public override SampleBlock Process(SampleBlock block)
        {
            var result = OutputFor(block);
            var concentrations = result.Values;
            var next = 0;
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var densities = block.Row(sample);
                foreach (var solution in solutions)
                {
                    concentrations[next++] = solution is null ? double.NaN : Weigh(densities, solution.Columns, solution.HboWeights);
                    concentrations[next++] = solution is null ? double.NaN : Weigh(densities, solution.Columns, solution.HbrWeights);
                }
            }

            return result;
        }

        private static double Weigh(ReadOnlySpan<double> densities, int[] columns, double[] weights)
        {
            var sum = 0.0;
            for (var index = 0; index < columns.Length; index++)
            {
                sum += weights[index] * densities[columns[index]];
            }

            return double.IsFinite(sum) ? sum : double.NaN;
        }
    }
}
