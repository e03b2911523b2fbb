using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Finds independent components by entropy rate bound minimisation, which uses both the components' spectra and their
/// departure from the Gaussian.
/// </summary>
internal static class Erbm
{
    private const int Starts = 6;
    private const int GaussianSweeps = 15;
    private const int TrialRounds = 2;
    private const int FinalRounds = 40;

    // A noiseless rhythm is wholly predictable, so its entropy rate would fall without end. The search therefore sees
    // this much added noise.
    private const double Dither = 0.001;

    /// <summary>
    /// Returns the fewest samples that <see cref="Separate"/> takes: ten for each parameter that it fits to a
    /// component.
    /// </summary>
    public static int MinSamples(int components, int taps) => 10 * (components + taps);

    /// <summary>
    /// Separates the signals. The same signals and seed give the same result, on any number of cores.
    /// </summary>
    /// <param name="signals">The signals, which must be finite and equally long.</param>
    /// <param name="taps">
    /// The length of each component's whitening filter, which should span a second or more. With 1, the order of the
    /// samples plays no part.
    /// </param>
    /// <param name="maxComponents">
    /// Keeps only this many principal components. There are never more components than linearly independent signals.
    /// </param>
    /// <exception cref="InputException">The signals cannot be separated.</exception>
    public static Separation Separate(
        IReadOnlyList<double[]> signals,
        int taps,
        int seed = 0,
        int maxComponents = int.MaxValue,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(taps, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxComponents, 1);
        Check(signals, Math.Min(signals.Count, maxComponents), taps);
        double[][] centred = [.. signals.Select(SignalRows.Centred)];
        var whitening = SignalRows.Whitening(centred, maxComponents);
        var white = SignalRows.Mix(whitening, centred);

        var noise = new Normal(0, 1, new Random(seed));
        double[][] dithered =
        [
            .. white.Select(signal => Array.ConvertAll(signal, value => value + (Dither * noise.Sample()))),
        ];
        var (found, converged) = Search(dithered, taps, noise, cancellation);

        var unmixing = found.NormalizeRows(2) * whitening;
        var mixing = SignalRows.MeanProducts(centred, white) * found.NormalizeRows(2).Inverse();
        var strongestFirst = Enumerable
            .Range(0, mixing.ColumnCount)
            .OrderByDescending(component => mixing.Column(component).L2Norm());
        var unmixingRows = new List<Vector<double>>();
        var patterns = new List<Vector<double>>();
        foreach (var component in strongestFirst)
        {
            var pattern = mixing.Column(component);
            var sign = pattern[pattern.AbsoluteMaximumIndex()] < 0 ? -1.0 : 1;
            unmixingRows.Add(sign * unmixing.Row(component));
            patterns.Add(sign * pattern);
        }

        var orderedUnmixing = Matrix<double>.Build.DenseOfRowVectors(unmixingRows);
        var orderedMixing = Matrix<double>.Build.DenseOfColumnVectors(patterns);
        return new Separation(orderedUnmixing, orderedMixing, SignalRows.Mix(orderedUnmixing, centred), converged);
    }

    /// <summary>
    /// Searches for the unmixing matrix. The cost has local minima, so several random starts each run briefly, in
    /// parallel, and the best one is continued.
    /// </summary>
    private static (Matrix<double> Unmixing, bool Converged) Search(
        double[][] signals,
        int taps,
        Normal noise,
        CancellationToken cancellation
    )
    {
        // The Q factor of a random matrix is a random rotation.
        Matrix<double> RandomRotation() =>
            Matrix<double>.Build.Dense(signals.Length, signals.Length, (_, _) => noise.Sample()).QR().Q;

        var starts = Enumerable.Range(0, Starts).Select(_ => RandomRotation()).ToArray();
        var trials = new ErbmDescent.Result[Starts];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, Starts, options, start =>
        {
            var cost = new ErbmCost(signals, taps);
            var point = cost.PointOf(starts[start]);
            for (var sweep = 0; sweep < GaussianSweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                cost.SweepAsGaussian(point);
            }

            trials[start] = ErbmDescent.Run(cost, point, TrialRounds, cancellation);
        });

        var finalCost = new ErbmCost(signals, taps);
        var best = ErbmDescent.Run(finalCost, trials.MinBy(trial => trial.Cost).Point, FinalRounds, cancellation);
        return (finalCost.UnmixingAt(best.Point), best.Converged);
    }

    private static void Check(IReadOnlyList<double[]> signals, int components, int taps)
    {
        if (
            signals.Count == 0
            || signals.Any(signal => signal.Length != signals[0].Length || !Array.TrueForAll(signal, double.IsFinite))
        )
        {
            throw new InputException("ERBM needs signals of one length, with no missing values.");
        }

        if (signals[0].Length < MinSamples(components, taps))
        {
            throw new InputException(
                $"ERBM needs {MinSamples(components, taps)} samples for {components} sources and "
                    + $"filters of {taps} taps, but was given {signals[0].Length}."
            );
        }

        if (signals.All(SignalRows.IsConstant))
        {
            throw new InputException("ERBM needs a signal that is not constant.");
        }
    }
}
