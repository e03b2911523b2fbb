using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Takes as features the log-variance of weighted sums of electrodes, in each band.</summary>
/// <param name="Electrodes">Which of the <paramref name="Size"/> in a summary are used.</param>
internal sealed record SpatialFilters(int Size, int[] Electrodes, BandFilters[] Bands) : FeatureMap
{
    private const int FiltersFromEachEnd = 2;

    // This keeps filters out of directions that hold almost no signal, such as the one that a common average removes.
    private const double Shrinkage = 0.002;

    public static SpatialFilters Learn(
        IReadOnlyList<double[]> summaries,
        int[] labels,
        int classCount,
        EegFeatures settings
    )
    {
        var size = (int)Math.Round(Math.Sqrt((double)summaries[0].Length / settings.Bands.Count));
        bool IsPresent(int electrode) =>
            summaries.Count(summary => IsSound(summary, size, electrode)) >= MinPresentShare * summaries.Count;
        int[] electrodes = [.. Enumerable.Range(0, size).Where(IsPresent)];
        var map = new SpatialFilters(size, electrodes, Bands: []);
        var bands = Enumerable
            .Range(0, settings.Bands.Count)
            .Select(band => map.LearnBand(summaries, labels, classCount, band, settings.SpatialPatterns));
        return map with { Bands = [.. bands] };
    }

    public override double MissingShare(double[] summary) =>
        Electrodes.Length == 0 ? 1 : Electrodes.Average(electrode => IsSound(summary, Size, electrode) ? 0.0 : 1);

    public override double[] Features(double[] summary)
    {
        int[] soundPlaces =
        [
            .. Enumerable.Range(0, Electrodes.Length).Where(place => IsSound(summary, Size, Electrodes[place])),
        ];
        var soundElectrodes = Array.ConvertAll(soundPlaces, place => Electrodes[place]);
        var features = new List<double>();
        foreach (var (band, learned) in Bands.Index())
        {
            var matrix = summary.AsSpan(band * Size * Size);
            if (learned.Filters is null)
            {
                foreach (var electrode in Electrodes)
                {
                    features.Add(Math.Log(matrix[(electrode * Size) + electrode]));
                }

                continue;
            }

            var covariance = Submatrix(matrix, Size, soundElectrodes);
            foreach (var filter in FiltersFor(soundPlaces, learned.Filters, learned.Covariance))
            {
                var variance = TensorPrimitives.Dot<double>(filter, Symmetric.Times(covariance, filter));
                features.Add(Math.Log(variance));
            }
        }

        return [.. features];
    }

    /// <summary>Returns whether an electrode has a variance in the summary's first band.</summary>
    private static bool IsSound(double[] summary, int size, int electrode) =>
        summary[(electrode * size) + electrode] > 0;

    /// <summary>Returns the kept rows and columns of a matrix, with 0 for what is missing.</summary>
    private static double[] Submatrix(ReadOnlySpan<double> matrix, int size, int[] kept)
    {
        var part = new double[kept.Length * kept.Length];
        for (var row = 0; row < kept.Length; row++)
        {
            for (var column = 0; column < kept.Length; column++)
            {
                var value = matrix[(kept[row] * size) + kept[column]];
                part[(row * kept.Length) + column] = double.IsFinite(value) ? value : 0;
            }
        }

        return part;
    }

    private static double Trace(double[] matrix, int size) =>
        Enumerable.Range(0, size).Sum(row => matrix[row * (size + 1)]);

    /// <summary>
    /// Returns the generalised eigenvectors of a class's covariance against all classes', from each end.
    /// </summary>
    private static IEnumerable<double[]> Patterns(double[] classCovariance, double[] factor, int size)
    {
        double[][] half = [.. classCovariance.Chunk(size).Select(row => Symmetric.Forward(factor, row))];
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

    /// <summary>
    /// Returns the filters. Without some electrodes, each is replaced by the filter on the others whose output comes
    /// closest.
    /// </summary>
    private double[][] FiltersFor(int[] soundPlaces, double[][] filters, double[] covariance)
    {
        if (soundPlaces.Length == Electrodes.Length)
        {
            return filters;
        }

        var factor = Symmetric.Factor(Submatrix(covariance, Electrodes.Length, soundPlaces), soundPlaces.Length);
        return Array.ConvertAll(filters, Closest);

        double[] Closest(double[] filter)
        {
            var withOutput = Symmetric.Times(covariance, filter);
            return Symmetric.Solve(factor, Array.ConvertAll(soundPlaces, place => withOutput[place]));
        }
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
            var part = Submatrix(summary.AsSpan(band * Size * Size), Size, Electrodes);
            var label = labels[window];
            var trace = Trace(part, size);
            var weight = trace > 0 ? size / trace / counts[label] : 0;
            TensorPrimitives.MultiplyAdd(part, weight, means[label], means[label]);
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
        var distinctMeans = means.Take(classCount == 2 ? 1 : classCount);
        return new BandFilters(all, [.. distinctMeans.SelectMany(mean => Patterns(mean, factor, size))]);
    }
}
