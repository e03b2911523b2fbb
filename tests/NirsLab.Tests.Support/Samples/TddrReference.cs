namespace NirsLab.Tests.Support.Samples;

/// <summary>
/// Holds what MNE and SciPy computed in <c>Reference/make_tddr_reference.py</c>, for a pair 30 mm apart at 760 and 850
/// nm.
/// </summary>
internal sealed record TddrReference(TddrReference.Repair[] Repairs, TddrReference.Steps Pipeline)
{
    public static TddrReference Stored { get; } =
        StoredJson.Read<TddrReference>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Samples", "Reference", "tddr.json"))
        );

    /// <summary>Holds signals before and after TDDR.</summary>
    public sealed record Repair(double RateHz, double[][] Input, double[][] Output);

    /// <summary>Holds light intensities, and the result after each step of the pipeline.</summary>
    public sealed record Steps(double RateHz, double[][] Intensity, Dictionary<string, double[][]> After);
}
