using System.Globalization;
using System.Text.Json.Serialization;

namespace NirsLab.Core;

public sealed record Channel(ChannelKey Key, string Unit)
{
    /// <summary>The name that MNE would give, such as <c>S1_D1 760</c>. For people only: match channels by key.</summary>
    [JsonIgnore]
    public string Name => Key.ToString();
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(WavelengthKey), "wavelength")]
[JsonDerivedType(typeof(HemoglobinKey), "hemoglobin")]
[JsonDerivedType(typeof(LabelKey), "label")]
public abstract record ChannelKey
{
    public abstract override string ToString();
}

public abstract record OpticalKey(OptodePair Pair) : ChannelKey
{
    public abstract override string ToString();
}

public sealed record WavelengthKey(OptodePair Pair, double WavelengthNm) : OpticalKey(Pair)
{
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Pair} {WavelengthNm:0.##}");
}

public sealed record HemoglobinKey(OptodePair Pair, Chromophore Chromophore) : OpticalKey(Pair)
{
    public override string ToString() => $"{Pair} {Chromophore.ToString().ToLowerInvariant()}";
}

/// <summary>An EEG electrode or an auxiliary input.</summary>
public sealed record LabelKey(string Label) : ChannelKey
{
    public override string ToString() => Label;
}

public enum Chromophore
{
    Hbo,
    Hbr,
    Hbt,
}

public static class Units
{
    public const string Arbitrary = "a.u.";
    public const string OpticalDensity = "OD";
    public const string Micromolar = "µM";
    public const string Microvolt = "µV";
}
