namespace NirsLab.Storage.Catalog;

/// <summary>
/// Lists an image or sound that a study's protocols may use. Studies that upload the same content share one file.
/// </summary>
public sealed class StudyMedia
{
    public int StudyId { get; set; }

    public Study? Study { get; set; }

    /// <summary>This is the SHA-256 of the content, and also the name of its file.</summary>
    public string Hash { get; set; } = "";

    /// <summary>The type is found from the content, and not from the uploaded name.</summary>
    public string ContentType { get; set; } = "";

    public long Bytes { get; set; }
}
