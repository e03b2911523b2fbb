namespace NirsLab.Storage.Catalog;

/// <summary>What administrators set for the whole lab. There is at most one row.</summary>
internal sealed class LabSettings
{
    public int Id { get; set; } = 1;

    /// <summary>Other computers that LSL may reach, separated by commas.</summary>
    public string LslHosts { get; set; } = "";

    public bool LslOnNetwork { get; set; }

    public string BackupFolder { get; set; } = "";

    /// <summary>0 for no schedule.</summary>
    public int BackupEveryHours { get; set; }

    /// <summary>0 for all.</summary>
    public int BackupsKept { get; set; }
}
