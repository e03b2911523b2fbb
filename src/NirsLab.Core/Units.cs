namespace NirsLab.Core;

/// <summary>Spells the units that channels commonly have.</summary>
public static class Units
{
    public const string Arbitrary = "a.u.";
    public const string OpticalDensity = "OD";
    public const string Micromolar = "µM";
    public const string Microvolt = "µV";
}
