using System.Globalization;
using System.Text.Json.Serialization;

namespace NirsLab.Core;

/// <summary>Describes one column of a stream: what it measures, and in which unit.</summary>
public sealed record Channel(ChannelKey Key, string Unit)
{
    /// <summary>
    /// This is the name that MNE would give, such as <c>S1_D1 760</c>. It is for people only: match channels by key.
    /// </summary>
    [JsonIgnore]
    public string Name => Key.ToString();
}

/// <summary>Identifies what a channel measures.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(WavelengthKey), "wavelength")]
[JsonDerivedType(typeof(HemoglobinKey), "hemoglobin")]
[JsonDerivedType(typeof(LabelKey), "label")]
public abstract record ChannelKey
{
    public abstract override string ToString();
}

/// <summary>Identifies a channel that is measured between a source and a detector.</summary>
public abstract record OpticalKey(OptodePair Pair) : ChannelKey
{
    public abstract override string ToString();
}

/// <summary>Identifies the intensity or optical density of one pair at one wavelength.</summary>
public sealed record WavelengthKey(OptodePair Pair, double WavelengthNm) : OpticalKey(Pair)
{
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Pair} {WavelengthNm:0.##}");
}

/// <summary>Identifies the concentration of one form of hemoglobin under one pair.</summary>
public sealed record HemoglobinKey(OptodePair Pair, Chromophore Chromophore) : OpticalKey(Pair)
{
    public override string ToString() => $"{Pair} {Chromophore.ToString().ToLowerInvariant()}";
}

/// <summary>Identifies an EEG electrode or an auxiliary input by its label.</summary>
public sealed record LabelKey(string Label) : ChannelKey
{
    public override string ToString() => Label;
}

/// <summary>Names oxygenated, deoxygenated and total hemoglobin.</summary>
public enum Chromophore
{
    Hbo,
    Hbr,
    Hbt,
}
