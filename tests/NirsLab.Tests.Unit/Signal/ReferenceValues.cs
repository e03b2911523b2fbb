namespace NirsLab.Tests.Unit.Signal;

/// <summary>Holds what SciPy and MNE computed in <c>Reference/make_reference.py</c>.</summary>
internal sealed record ReferenceValues(ReferenceValues.BandPassCase[] BandPass, ReferenceValues.OpticsCase[] Optics)
{
    public static ReferenceValues Stored { get; } =
        StoredJson.Read<ReferenceValues>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Signal", "Reference", "reference.json"))
        );

    public sealed record BandPassCase(
        double RateHz,
        double LowHz,
        double HighHz,
        int Order,
        double[] Input,
        double[] Causal,
        double[] Zero
    );

    public sealed record OpticsCase(
        double DistanceMm,
        double[] WavelengthsNm,
        double Ppf,
        double[][] Intensity,
        double[][] Density,
        double[][] Micromolar
    );
}
