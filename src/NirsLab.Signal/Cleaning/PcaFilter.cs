using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Removes the strongest principal components, after Zhang and others (2005), for each wavelength or kind of hemoglobin
/// by itself.
/// </summary>
[Step(
    "pca",
    "PCA filter",
    "Removes the strongest spatial patterns, which large movements share across "
        + "the head. It can take a widespread response too.",
    Role = StageRole.Motion
)]
internal sealed record PcaFilter([Setting("components", "Components to remove", Min = 1, Max = 100)] int Components = 1)
    : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override string Describe()
    {
        var noun = Components == 1 ? "component" : "components";
        return $"removal of the first {Components} principal {noun}";
    }

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new WholeRun(input, (columns, _) => Filter(input, columns, context.Cancellation), context.Cancellation);

    private static bool IsUsable(double[] values)
    {
        var isHalfKnown = 2 * values.Count(double.IsFinite) >= values.Length;
        return isHalfKnown && TimeSeries.Varies(values);
    }

    private static double[] Centred(double[] values)
    {
        var mean = TimeSeries.Mean(values);
        return Array.ConvertAll(TimeSeries.Bridged(values), value => value - mean);
    }

    private void Filter(StreamInfo input, double[][] columns, CancellationToken cancellation)
    {
        foreach (var alike in TimeSeries.Alike(input))
        {
            cancellation.ThrowIfCancellationRequested();
            var usable = Array.FindAll(alike, column => IsUsable(columns[column]));
            if (usable.Length <= Components)
            {
                throw Refusal(
                    $"components ({Components}) must be fewer than the {usable.Length} channels of a kind that vary."
                );
            }

            Remove(columns, usable);
        }
    }

    private void Remove(double[][] columns, int[] usable)
    {
        var centred = Matrix<double>.Build.DenseOfColumnArrays(usable.Select(column => Centred(columns[column])));

        // Eigenvalues come in rising order.
        var axes = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric).EigenVectors;
        var strongest = axes.SubMatrix(0, usable.Length, usable.Length - Components, Components);
        var shared = (centred * strongest).TransposeAndMultiply(strongest);
        foreach (var (place, column) in usable.Index())
        {
            columns[column] = [.. columns[column].Select((value, sample) => value - shared[sample, place])];
        }
    }
}
