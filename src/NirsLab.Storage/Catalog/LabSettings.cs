namespace NirsLab.Storage.Catalog;

/// <summary>Holds what administrators set for the whole lab. There is at most one row.</summary>
public sealed class LabSettings : Revised
{
    public int Id { get; set; } = 1;

    /// <summary>LSL may reach these other computers, which are separated by commas.</summary>
    public string LslHosts { get; set; } = "";

    public bool LslOnNetwork { get; set; }

    /// <summary>This is the address by which other computers reach the server, or empty if it is not set.</summary>
    public string PublicAddress { get; set; } = "";

    public string BackupFolder { get; set; } = "";

    /// <summary>No backups are scheduled when this is 0.</summary>
    public int BackupEveryHours { get; set; }

    /// <summary>All backups are kept when this is 0.</summary>
    public int BackupsKept { get; set; }
}
