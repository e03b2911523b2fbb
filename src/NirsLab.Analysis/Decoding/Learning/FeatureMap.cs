using System.Text.Json.Serialization;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>The learned way from one source's window summary to its features.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(PickedFeatures), "picked")]
[JsonDerivedType(typeof(SpatialFilters), "spatialFilters")]
internal abstract record FeatureMap
{
    /// <summary>A channel must be sound in this share of the training windows to be used.</summary>
    protected const double LeastPresence = 0.5;

    /// <summary>NaN stands for a feature that is missing.</summary>
    public abstract double[] Features(double[] summary);

    /// <summary>Of the channels that it reads.</summary>
    public abstract double MissingShare(double[] summary);
}
