using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace NirsLab.Signal.Optics;

/// <summary>
/// Turns optical density into changes of HbO and HbR in µM, by least squares over each pair's wavelengths.
/// </summary>
/// <param name="Factors">A pathlength factor for each wavelength, in place of the one for all.</param>
[Step("hb", "Beer-Lambert", "Turns optical density into changes of HbO and HbR.", Role = StageRole.Conversion)]
public sealed record BeerLambert(
    [Setting("ppf", "Pathlength factor", Above = 0)] double PathlengthFactor = 6,
    [Setting("factors", "Or one per wavelength, as 760:6.2/850:5.1")] string Factors = "",
    [Setting("model", "Pathlength: fixed, or a formula of age")] PathlengthModel Model = PathlengthModel.Fixed
) : Stage
{
    private const double MolarPerMicromolar = 1e-6;
    private const double CmPerMm = 0.1;
    private const double MaxAgeYears = 130;

    // With this, a measured 759.6 nm may be listed as 760.
    private const double WavelengthToleranceNm = 0.5;

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity];

    public override StreamKind Gives(StreamKind input) => StreamKind.Hemoglobin;

    public override string Describe()
    {
        var pathlength = Model switch
        {
            PathlengthModel.Fixed => DescribeFixedFactors(),
            PathlengthModel.Scholkmann => "pathlength factors from age and wavelength (Scholkmann and Wolf 2013)",
            PathlengthModel.Ward =>
                "pathlength factors from age (5.13 + 0.07·age^0.81 at 780 nm, scaled by wavelength)",
            _ => throw new UnreachableException($"The pathlength model {Model} has no wording."),
        };
        return $"modified Beer-Lambert law with {pathlength}";
    }

    protected override void CheckTogether()
    {
        if (Factors.Length > 0 && Pathlength.ByWavelength(Factors) is null)
        {
            throw Refusal(
                $"factors must list each wavelength once with a factor above 0, as in 760:6.2/850:5.1, not '{Factors}'."
            );
        }

        if (Factors.Length > 0 && Model != PathlengthModel.Fixed)
        {
            throw Refusal($"{ModelSetting()} computes the factors itself. Leave factors empty, or choose model=fixed.");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var keys = input.Channels.Select(channel => channel.Key).OfType<WavelengthKey>();
        var wavelengthsNm = keys.Select(key => key.WavelengthNm).Distinct();
        var factors = wavelengthsNm.ToDictionary(
            nm => nm,
            nm => Model == PathlengthModel.Fixed ? FixedFactor(nm) : FactorFromAge(nm, context.AgeYears)
        );
        var pairs = input.Pairs();
        var solutions = new Solution?[pairs.Count];
        string? firstProblem = null;
        for (var index = 0; index < pairs.Count; index++)
        {
            try
            {
                solutions[index] = Solve(input, pairs[index], context.Montage.DistanceMm(pairs[index]), factors);
            }
            catch (InputException problem)
            {
                firstProblem ??= $"{pairs[index]}: {problem.Message}";
            }
        }

        if (solutions.All(solution => solution is null))
        {
            firstProblem ??= "No channel names a source and a detector.";
            throw Refusal($"no pair can be converted. {firstProblem}");
        }

        var channels = new List<Channel>();
        foreach (var pair in pairs)
        {
            channels.Add(new Channel(new HemoglobinKey(pair, Chromophore.Hbo), Units.Micromolar));
            channels.Add(new Channel(new HemoglobinKey(pair, Chromophore.Hbr), Units.Micromolar));
        }

        return new Run(input with { Kind = StreamKind.Hemoglobin, Channels = [.. channels] }, solutions);
    }

    private string DescribeFixedFactors()
    {
        if (Pathlength.ByWavelength(Factors) is not { } listed)
        {
            return $"a pathlength factor of {PathlengthFactor}";
        }

        var factors = listed.Select(entry => $"{entry.Value} at {entry.Key} nm");
        return $"pathlength factors of {string.Join(", ", factors)}";
    }

    private string ModelSetting() => $"model={Model.ToString().ToLowerInvariant()}";

    private double FixedFactor(double nm)
    {
        if (Pathlength.ByWavelength(Factors) is not { } listed)
        {
            return PathlengthFactor;
        }

        var nearest = listed.MinBy(entry => Math.Abs(entry.Key - nm));
        if (!(Math.Abs(nearest.Key - nm) <= WavelengthToleranceNm))
        {
            throw Refusal($"factors has none for {nm} nm, which the data have.");
        }

        return nearest.Value;
    }

    private double FactorFromAge(double nm, double? ageYears)
    {
        if (ageYears is not { } age)
        {
            throw Refusal(
                $"{ModelSetting()} needs the subject's age, which is not known. Enter the year of "
                    + "birth, give --age on the command line, or choose model=fixed."
            );
        }

        if (age is not (>= 0 and <= MaxAgeYears))
        {
            throw Refusal($"{ModelSetting()} needs an age from 0 to {MaxAgeYears} years, not {age}.");
        }

        // Scholkmann's cubic falls steeply beyond the wavelengths that it was fitted to. A factor under 1 would mean a
        // path shorter than a straight line, so it is refused.
        var factor = Model switch
        {
            PathlengthModel.Scholkmann => Pathlength.Scholkmann(age, nm),
            PathlengthModel.Ward => Pathlength.Ward(age, nm),
            _ => throw new UnreachableException($"The pathlength model {Model} has no formula."),
        };
        if (!(factor >= 1))
        {
            throw Refusal($"{ModelSetting()} does not hold at {nm} nm. Choose model=fixed, and list the factors.");
        }

        return factor;
    }

    private static Solution Solve(
        StreamInfo input,
        OptodePair pair,
        double? distanceMm,
        Dictionary<double, double> factors
    )
    {
        if (distanceMm is not (> 0 and < double.PositiveInfinity))
        {
            throw new InputException(
                "The distance from source to detector is unknown or zero. Give the optodes' positions, or a distance."
            );
        }

        var columns = Enumerable
            .Range(0, input.Channels.Count)
            .Where(column => input.Channels[column].Key is WavelengthKey key && key.Pair == pair)
            .ToArray();
        var wavelengthsNm = Array.ConvertAll(columns, column =>
            ((WavelengthKey)input.Channels[column].Key).WavelengthNm
        );
        if (wavelengthsNm.Distinct().Count() < 2)
        {
            throw new InputException("It takes at least two wavelengths to tell HbO from HbR.");
        }

        // The table is decadic, and our optical density is a natural logarithm.
        var scale = Math.Log(10) * distanceMm.Value * CmPerMm * MolarPerMicromolar;
        var hbo = Array.ConvertAll(wavelengthsNm, nm => scale * factors[nm] * Extinction.At(nm).Hbo);
        var hbr = Array.ConvertAll(wavelengthsNm, nm => scale * factors[nm] * Extinction.At(nm).Hbr);
        return new Solution(columns, LeastSquaresWeights(hbo, hbr), LeastSquaresWeights(hbr, hbo));
    }

    /// <summary>
    /// Returns the least-squares weights for one chromophore. They use only the part of its spectrum that is orthogonal
    /// to the other chromophore's.
    /// </summary>
    private static double[] LeastSquaresWeights(double[] spectrum, double[] other)
    {
        var overlap = Dot(spectrum, other) / Dot(other, other);
        double[] orthogonalPart = [.. spectrum.Zip(other, (value, otherValue) => value - (overlap * otherValue))];
        return Array.ConvertAll(orthogonalPart, value => value / Dot(orthogonalPart, orthogonalPart));
    }

    private static double Dot(double[] left, double[] right) =>
        left.Zip(right, (first, second) => first * second).Sum();

    /// <summary>The weights that turn one pair's optical densities into HbO and HbR.</summary>
    private sealed record Solution(int[] Columns, double[] HboWeights, double[] HbrWeights);

    /// <summary>Applies each pair's weights. A pair without a solution gives NaN.</summary>
    private sealed class Run(StreamInfo output, Solution?[] solutions) : StageRun
    {
        public override StreamInfo Output => output;

        public override SampleBlock Process(SampleBlock block)
        {
            var result = OutputFor(block);
            if (RowRanges.IsWorthSharing(block))
            {
                ConvertOnAllCores(block, result.Values);
            }
            else
            {
                Convert(block, result.Values, 0, block.SampleCount);
            }

            return result;
        }

        // This is a separate method, so that processing a small live block allocates no closure.
        private void ConvertOnAllCores(SampleBlock block, double[] concentrations) =>
            RowRanges.InParallel(block, (first, end) => Convert(block, concentrations, first, end));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Convert(SampleBlock block, double[] concentrations, int firstSample, int endSample)
        {
            var next = firstSample * 2 * solutions.Length;
            for (var sample = firstSample; sample < endSample; sample++)
            {
                var densities = block.Row(sample);
                foreach (var solution in solutions)
                {
                    if (solution is null)
                    {
                        concentrations[next] = double.NaN;
                        concentrations[next + 1] = double.NaN;
                    }
                    else
                    {
                        concentrations[next] = Weigh(densities, solution.Columns, solution.HboWeights);
                        concentrations[next + 1] = Weigh(densities, solution.Columns, solution.HbrWeights);
                    }

                    next += 2;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
