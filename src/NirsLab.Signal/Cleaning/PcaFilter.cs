using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Cleaning;

/// <summary>After Zhang and others (2005), for each wavelength or kind of hemoglobin by itself.</summary>
[Step(
    "pca",
    "PCA filter",
    "Removes the strongest spatial patterns, which large movements share across the head. It can take a widespread response too."
)]
internal sealed record PcaFilter([Setting("components", "Components to remove", Min = 1, Max = 100)] int Components = 1)
    : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override string Describe() =>
        $"removal of the first {Components} principal component{(Components == 1 ? "" : "s")}";

    protected override StageRun Begin(StreamInfo input, StageContext context) => new WholeRun(input, (columns, times) =>
        {
            foreach (var alike in Series.Alike(input))
            {
                var usable = Array.FindAll(alike, column =>
                    Series.Varies(columns[column]) && 2 * columns[column].Count(double.IsFinite) >= times.Length
                );
                Remove(
                    usable.Length > Components
                        ? columns
                        : throw Refusal(
                            $"components ({Components}) must be fewer than the {usable.Length} channels of a kind that vary."
                        ),
                    usable
                );
            }
        });

    private void Remove(double[][] columns, int[] usable)
    {
        var centred = Matrix<double>.Build.DenseOfColumnArrays(
            usable.Select(column =>
            {
                var mean = Series.Mean(columns[column]);
                return Array.ConvertAll(Series.Bridged(columns[column]), value => value - mean);
            })
        );

        // Eigenvalues come in rising order.
        var strongest = centred
            .TransposeThisAndMultiply(centred)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.SubMatrix(0, usable.Length, usable.Length - Components, Components);
        var shared = (centred * strongest).TransposeAndMultiply(strongest);
        foreach (var (place, column) in usable.Index())
        {
            columns[column] = [.. columns[column].Select((value, sample) => value - shared[sample, place])];
        }
    }
}
