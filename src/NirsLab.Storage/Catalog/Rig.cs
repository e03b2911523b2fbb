namespace NirsLab.Storage.Catalog;

/// <summary>
/// Describes one recording set-up, with its devices, montage and subject screen. All studies share it.
/// </summary>
public sealed class Rig : Revised
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string Location { get; set; } = "";

    /// <summary>This holds the settings of the rig's devices, as a JSON array.</summary>
    public string DevicesJson { get; set; } = "[]";

    /// <summary>The device's own montage is used when this is null.</summary>
    public int? MontageId { get; set; }

    public SavedMontage? Montage { get; set; }

    /// <summary>The latest version of this saved pipeline runs live. The default runs when this is null.</summary>
    public string? PipelineName { get; set; }

    /// <summary>When this is true, the rig's markers, processed signals and decisions go out over LSL.</summary>
    public bool PublishesLsl { get; set; }

    /// <summary>
    /// Only the SHA-256 of the paired screen's token is stored, so that a copy of the catalog cannot act as the screen.
    /// </summary>
    public string? ScreenTokenHash { get; set; }
}
