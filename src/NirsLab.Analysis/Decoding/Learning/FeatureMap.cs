using System.Text.Json.Serialization;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Turns one modality's summary of a window into features, in a way that was learned in training.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(PickedFeatures), "picked")]
[JsonDerivedType(typeof(SpatialFilters), "spatialFilters")]
internal abstract record FeatureMap
{
    /// <summary>A channel must have a value in this share of the training windows to be used.</summary>
    protected const double MinPresentShare = 0.5;

    /// <summary>Returns a window's features. NaN stands for one that is missing.</summary>
    public abstract double[] Features(double[] summary);

    /// <summary>Returns the share of this map's channels that have no value in a window.</summary>
    public abstract double MissingShare(double[] summary);
}
