using NirsLab.Signal;

namespace NirsLab.Storage.Catalog;

/// <summary>Stores one version of a pipeline for the whole lab. Saving adds a version, and never changes one.</summary>
public sealed class SavedPipeline
{
    public int Id { get; set; }

    /// <summary>The name is the same in all versions.</summary>
    public string Name { get; set; } = "";

    public int Version { get; set; }

    public string Json { get; set; } = "";

    public string Author { get; set; } = "";

    public DateTime SavedUtc { get; set; }

    public PipelineDesign Design() => PipelineDesign.Read(Json);
}
