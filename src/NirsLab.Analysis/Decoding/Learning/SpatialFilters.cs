using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Takes as features the log-variance of weighted sums of electrodes, in each band.</summary>
/// <param name="Size">The number of electrodes in a summary.</param>
/// <param name="Electrodes">The indices of the electrodes that are used.</param>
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
        // A summary holds one square matrix for each band, with a row for each electrode.
        var size = (int)Math.Round(Math.Sqrt((double)summaries[0].Length / settings.Bands.Count));
        bool IsPresent(int electrode) =>
            summaries.Count(summary => HasSignal(summary, size, electrode)) >= MinPresentShare * summaries.Count;
        int[] electrodes = [.. Enumerable.Range(0, size).Where(IsPresent)];
        var map = new SpatialFilters(size, electrodes, Bands: []);
        var bands = Enumerable
            .Range(0, settings.Bands.Count)
            .Select(band => map.LearnBand(summaries, labels, classCount, band, settings.SpatialPatterns));
        return map with { Bands = [.. bands] };
    }

    public override double MissingShare(double[] summary) =>
        Electrodes.Length == 0 ? 1 : Electrodes.Average(electrode => HasSignal(summary, Size, electrode) ? 0.0 : 1);

    public override double[] Features(double[] summary)
    {
        int[] usableIndices =
        [
            .. Enumerable.Range(0, Electrodes.Length).Where(index => HasSignal(summary, Size, Electrodes[index])),
        ];
        var usableElectrodes = Array.ConvertAll(usableIndices, index => Electrodes[index]);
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

            var covariance = Submatrix(matrix, Size, usableElectrodes);
            foreach (var filter in FiltersFor(usableIndices, learned.Filters, learned.Covariance))
            {
                var variance = TensorPrimitives.Dot<double>(filter, Symmetric.Times(covariance, filter));
                features.Add(Math.Log(variance));
            }
        }

        return [.. features];
    }

    /// <summary>Returns whether an electrode has a variance in the summary's first band.</summary>
    private static bool HasSignal(double[] summary, int size, int electrode) =>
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
        Enumerable.Range(0, size).Sum(row => matrix[(row * size) + row]);

    /// <summary>
    /// Returns one class's common spatial patterns. They are the generalised eigenvectors of its covariance against
    /// that of all classes, with the smallest and the largest eigenvalues.
    /// </summary>
    private static IEnumerable<double[]> Patterns(double[] classCovariance, double[] factor, int size)
    {
        // Whitening applies the inverse Cholesky factor to the rows, and then to the columns.
        double[][] halfWhitened = [.. classCovariance.Chunk(size).Select(row => Symmetric.Forward(factor, row))];
        double[] ColumnOf(int column) => Array.ConvertAll(halfWhitened, row => row[column]);
        var whitenedRows = Enumerable.Range(0, size).Select(column => Symmetric.Forward(factor, ColumnOf(column)));
        var whitened = Matrix<double>.Build.DenseOfRowArrays(whitenedRows);

        var vectors = whitened.Evd(Symmetricity.Symmetric).EigenVectors;
        return Enumerable
            .Range(0, size)
            .Where(rank => rank < FiltersFromEachEnd || rank >= size - FiltersFromEachEnd)
            .Select(rank => Symmetric.Backward(factor, vectors.Column(rank).ToArray()));
    }

    /// <summary>
    /// Returns the filters for the usable electrodes. If some electrodes are missing, each filter is replaced by the
    /// one that best reproduces its output from the remaining electrodes.
    /// </summary>
    private double[][] FiltersFor(int[] usableIndices, double[][] filters, double[] covariance)
    {
        if (usableIndices.Length == Electrodes.Length)
        {
            return filters;
        }

        var factor = Symmetric.Factor(Submatrix(covariance, Electrodes.Length, usableIndices), usableIndices.Length);
        return Array.ConvertAll(filters, Closest);

        double[] Closest(double[] filter)
        {
            var covarianceWithOutput = Symmetric.Times(covariance, filter);
            return Symmetric.Solve(factor, Array.ConvertAll(usableIndices, index => covarianceWithOutput[index]));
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
            // Each window is scaled to the same total power, so that one with an artifact cannot set the filters.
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
                mean[(row * size) + row] += Shrinkage;
            }

            TensorPrimitives.Add<double>(all, mean, all);
        }

        // With two classes, the second's patterns are the first's in reverse.
        var factor = Symmetric.Factor([.. all], size);
        var distinctMeans = means.Take(classCount == 2 ? 1 : classCount);
        return new BandFilters(all, [.. distinctMeans.SelectMany(mean => Patterns(mean, factor, size))]);
    }
}
