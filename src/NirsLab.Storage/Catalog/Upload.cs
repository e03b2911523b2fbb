namespace NirsLab.Storage.Catalog;

/// <summary>A recording file that a study keeps for replay.</summary>
public sealed class Upload
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    /// <summary>As the user named it. Never part of a path.</summary>
    public string Name { get; set; } = "";

    public string StoredName { get; set; } = "";

    public DateTime UploadedUtc { get; set; }

    public string Summary { get; set; } = "";

    public double Seconds { get; set; }

    public int MarkerCount { get; set; }

    public List<string> Notices { get; set; } = [];

    /// <summary>Whether some of its pairs have no positions, so that concentrations need a distance from the user.</summary>
    public bool NeedsDistance { get; set; }

    public double? AssumedDistanceMm { get; set; }
}
