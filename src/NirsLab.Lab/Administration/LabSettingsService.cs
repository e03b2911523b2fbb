using NirsLab.Devices.Lsl;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Storage.Backups;

namespace NirsLab.Lab.Administration;

/// <summary>Reads and changes the whole lab's settings: its address, backups, and how far LSL reaches.</summary>
public sealed class LabSettingsService(LabFolder folder)
{
    // The table of settings has one row.
    private const int RowId = 1;
    private const int MaxHostsLength = 2000;
    private const int MaxFolderLength = 1000;
    private const int MaxAddressLength = 200;

    private static readonly RevisionCheck<LabSettings> Edit = new(
        "This page",
        ("the server's address", settings => settings.PublicAddress),
        ("the folder for backups", settings => settings.BackupFolder),
        ("the hours between backups", settings => settings.BackupEveryHours),
        ("the backups to keep", settings => settings.BackupsKept),
        ("the reach of LSL", settings => (settings.LslHosts, settings.LslOnNetwork))
    )
    {
        Remedy = "Nothing was saved. Note your changes, and reload the page to start from the new settings.",
    };

    public async Task<LabSettings> GetAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Settings.FindAsync(RowId) ?? new LabSettings();
    }

    /// <summary>Saves the settings, and returns them as they are stored.</summary>
    /// <param name="seen">The settings as the user saw them.</param>
    public async Task<LabSettings> SaveAsync(Caller caller, LabSettings settings, LabSettings? seen = null)
    {
        caller.RequireAdministrator();
        settings.PublicAddress = CheckedAddress(settings.PublicAddress);
        settings.LslHosts = TypedText.Optional(settings.LslHosts, "list of computers", MaxHostsLength);

        // Parsing the list now refuses a bad address before a session needs it.
        LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
        settings.BackupFolder = CheckedBackupFolder(settings);
        if (settings.BackupEveryHours < 0 || settings.BackupsKept < 0)
        {
            throw new InputException("The hours between backups and the number to keep are 0 or more.");
        }

        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var stored = await catalog.Settings.FindAsync(RowId);
        if (stored is null)
        {
            stored = new LabSettings();
            catalog.Settings.Add(stored);
        }

        Edit.Revise(catalog, caller, stored, seen);
        settings.Revision = stored.Revision;
        settings.RevisedBy = stored.RevisedBy;
        if (StoredJson.Write(settings) != StoredJson.Write(stored))
        {
            catalog.Entry(stored).CurrentValues.SetValues(settings);
            var summary = $"Lab settings: {DescribeBackups(settings)}; LSL with {DescribeLslReach(settings)}";
            var address = settings.PublicAddress.Length == 0 ? "" : $"; reached at {settings.PublicAddress}";
            catalog.Audit(caller, AuditAction.Changed, null, summary + address);
        }

        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return stored;
    }

    private static string CheckedAddress(string typed)
    {
        var text = TypedText.Optional(typed, "server's address", MaxAddressLength);
        if (text.Length == 0)
        {
            return "";
        }

        var isAddress = Uri.TryCreate(text, UriKind.Absolute, out var address);
        if (!isAddress || address is not { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "", UserInfo: "" })
        {
            throw new InputException(
                "The server's address is http:// or https://, a computer's name, and perhaps a port, "
                    + "such as https://nirs.example.org or http://lab-pc:5080."
            );
        }

        if (address.IsLoopback)
        {
            throw new InputException(
                $"{address.Host} works only on the server itself. Give its name on the network, or leave this empty."
            );
        }

        return address.GetLeftPart(UriPartial.Authority);
    }

    private static string DescribeBackups(LabSettings settings)
    {
        if (settings.BackupFolder.Length == 0)
        {
            return "no backups";
        }

        var when = settings.BackupEveryHours > 0 ? $"every {settings.BackupEveryHours} h" : "on request";
        var kept = settings.BackupsKept > 0 ? $"{settings.BackupsKept}" : "all";
        return $"backups to '{settings.BackupFolder}', {when}, keeping {kept}";
    }

    private static string DescribeLslReach(LabSettings settings)
    {
        if (settings.LslOnNetwork)
        {
            return "the whole network";
        }

        return settings.LslHosts.Length == 0 ? "this computer" : settings.LslHosts;
    }

    private string CheckedBackupFolder(LabSettings settings)
    {
        var path = TypedText.Optional(settings.BackupFolder, "folder for backups", MaxFolderLength);
        if (path.Length == 0 && settings.BackupEveryHours <= 0)
        {
            return "";
        }

        // Whoever uses the page does not know the server's working directory.
        if (path.Length > 0 && !Path.IsPathFullyQualified(path))
        {
            var example = OperatingSystem.IsWindows() ? @"E:\Backups" : "/mnt/backups";
            throw new InputException($"Give the folder's full path on the server, such as {example}.");
        }

        return BackupDestination.Checked(folder, path);
    }
}
