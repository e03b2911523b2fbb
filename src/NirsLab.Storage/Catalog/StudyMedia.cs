namespace NirsLab.Storage.Catalog;

/// <summary>An image or sound that a study's protocols may use. Studies that upload the same content share one file.</summary>
internal sealed class StudyMedia
{
    public int StudyId { get; set; }

    public Study? Study { get; set; }

    /// <summary>SHA-256 of the content, and the file's name.</summary>
    public string Hash { get; set; } = "";

    /// <summary>As found from the content.</summary>
    public string ContentType { get; set; } = "";

    public long Bytes { get; set; }
}
