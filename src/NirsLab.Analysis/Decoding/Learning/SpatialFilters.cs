using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Learning;

/// <param name="Covariance">Of the training windows, from which a missing electrode is estimated.</param>
/// <param name="Filters">Null for each electrode by itself.</param>
internal sealed record BandFilters(double[] Covariance, double[][]? Filters = null);

/// <summary>The log-variance of weighted sums of electrodes, in each band.</summary>
/// <param name="Electrodes">Which of the <paramref name="Size"/> in a summary are used.</param>
internal sealed record SpatialFilters(int Size, int[] Electrodes, BandFilters[] Bands) : FeatureMap
{
    private const int FiltersFromEachEnd = 2;

    // Keeps filters out of directions that hold almost no signal, such as the one that a common average removes.
    private const double Shrinkage = 0.002;

    public static SpatialFilters Learn(
        IReadOnlyList<double[]> summaries,
        int[] labels,
        int classCount,
        EegFeatures settings
    )
    {
        var size = (int)Math.Round(Math.Sqrt((double)summaries[0].Length / settings.Bands.Count));
        var map = new SpatialFilters(
            size,
            [
                .. Enumerable
                    .Range(0, size)
                    .Where(electrode =>
                        summaries.Count(summary => summary[electrode * (size + 1)] > 0)
                        >= LeastPresence * summaries.Count
                    ),
            ],
            []
        );
        return map with
        {
            Bands =
            [
                .. settings.Bands.Select(
                    (_, band) => map.LearnBand(summaries, labels, classCount, band, settings.SpatialPatterns)
                ),
            ],
        };
    }

    public override double MissingShare(double[] summary) =>
        Electrodes.Length == 0 ? 1 : Electrodes.Average(electrode => summary[electrode * (Size + 1)] > 0 ? 0.0 : 1);

    public override double[] Features(double[] summary)
    {
        int[] sound =
        [
            .. Enumerable.Range(0, Electrodes.Length).Where(place => summary[Electrodes[place] * (Size + 1)] > 0),
        ];
        var features = new List<double>();
        foreach (var (band, (covariance, filters)) in Bands.Index())
        {
            if (filters is null)
            {
                features.AddRange(
                    Electrodes.Select(electrode => Math.Log(summary[(band * Size * Size) + (electrode * (Size + 1))]))
                );
                continue;
            }

            var window = Part(
                summary.AsSpan(band * Size * Size),
                Size,
                Array.ConvertAll(sound, place => Electrodes[place])
            );
            var factor =
                sound.Length == Electrodes.Length
                    ? null
                    : Symmetric.Factor(Part(covariance, Electrodes.Length, sound), sound.Length);

            // Without some electrodes, the filter on the others whose output comes closest.
            features.AddRange(
                filters
                    .Select(filter =>
                        factor is null
                            ? filter
                            : Symmetric.Solve(
                                factor,
                                Array.ConvertAll(sound, Symmetric.Times(covariance, filter).ElementAt)
                            )
                    )
                    .Select(filter => Math.Log(TensorPrimitives.Dot<double>(filter, Symmetric.Times(window, filter))))
            );
        }

        return [.. features];
    }

    private static double[] Part(ReadOnlySpan<double> matrix, int size, int[] kept)
    {
        var part = new double[kept.Length * kept.Length];
        for (var row = 0; row < kept.Length; row++)
        {
            for (var column = 0; column < kept.Length; column++)
            {
                part[(row * kept.Length) + column] =
                    matrix[(kept[row] * size) + kept[column]] is var value && double.IsFinite(value) ? value : 0;
            }
        }

        return part;
    }

    private static double Trace(double[] matrix, int size) =>
        Enumerable.Range(0, size).Sum(row => matrix[row * (size + 1)]);

    /// <summary>The generalised eigenvectors of a class's covariance against all classes', from each end.</summary>
    private static IEnumerable<double[]> Patterns(double[] own, double[] factor, int size)
    {
        double[][] half = [.. own.Chunk(size).Select(row => Symmetric.Forward(factor, row))];
        var whitened = Matrix<double>.Build.DenseOfRowArrays(
            Enumerable
                .Range(0, size)
                .Select(column => Symmetric.Forward(factor, Array.ConvertAll(half, row => row[column])))
        );
        var vectors = whitened.Evd(Symmetricity.Symmetric).EigenVectors;
        return Enumerable
            .Range(0, size)
            .Where(rank => rank < FiltersFromEachEnd || rank >= size - FiltersFromEachEnd)
            .Select(rank => Symmetric.Backward(factor, vectors.Column(rank).ToArray()));
    }

    private BandFilters LearnBand(
        IReadOnlyList<double[]> summaries,
        int[] labels,
        int classCount,
        int band,
        bool patterns
    )
    {
        var size = Electrodes.Length;
        if (!patterns || size == 0)
        {
            return new BandFilters([]);
        }

        double[][] means = [.. Enumerable.Range(0, classCount).Select(_ => new double[size * size])];
        var counts = labels.CountBy(label => label).ToDictionary();
        foreach (var (window, summary) in summaries.Index())
        {
            // Each window has the same say, so that one with an artifact cannot set the filters.
            var part = Part(summary.AsSpan(band * Size * Size), Size, Electrodes);
            TensorPrimitives.MultiplyAdd(
                part,
                Trace(part, size) is > 0 and var trace ? size / trace / counts[labels[window]] : 0,
                means[labels[window]],
                means[labels[window]]
            );
        }

        var all = new double[size * size];
        foreach (var mean in means)
        {
            for (var row = 0; row < size; row++)
            {
                mean[row * (size + 1)] += Shrinkage;
            }

            TensorPrimitives.Add<double>(all, mean, all);
        }

        // Of two classes, the second's patterns are the first's in reverse.
        var factor = Symmetric.Factor([.. all], size);
        return new BandFilters(
            all,
            [.. means.Take(classCount == 2 ? 1 : classCount).SelectMany(mean => Patterns(mean, factor, size))]
        );
    }
}
