namespace NirsLab.Storage.Catalog;

/// <summary>What administrators set for the whole lab. There is at most one row.</summary>
public sealed class LabSettings
{
    public int Id { get; set; } = 1;

    /// <summary>Other computers that LSL may reach, separated by commas.</summary>
    public string LslHosts { get; set; } = "";

    public bool LslOnNetwork { get; set; }
}
