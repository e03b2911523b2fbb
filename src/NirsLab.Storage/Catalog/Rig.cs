namespace NirsLab.Storage.Catalog;

/// <summary>One bench, shared by all studies.</summary>
public sealed class Rig
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string Location { get; set; } = "";

    /// <summary>The settings of its devices, as a JSON array.</summary>
    public string DevicesJson { get; set; } = "[]";

    /// <summary>Null for the device's own.</summary>
    public int? MontageId { get; set; }

    public SavedMontage? Montage { get; set; }

    /// <summary>The saved pipeline whose latest version runs live; null for the default.</summary>
    public string? PipelineName { get; set; }

    /// <summary>Whether its markers, processed signals and decisions go out over LSL.</summary>
    public bool PublishesLsl { get; set; }

    /// <summary>SHA-256 of the paired screen's token, so that a copy of the catalog cannot act as the screen.</summary>
    public string? ScreenTokenHash { get; set; }
}
