using NirsLab.Devices.Lsl;
using NirsLab.Lab.Audit;
using NirsLab.Storage.Backups;

namespace NirsLab.Lab.Administration;

/// <summary>Reads and changes the settings that hold for the whole lab: backups, and how far LSL reaches.</summary>
public sealed class LabSettingsService(LabFolder folder)
{
    // The table of settings has one row.
    private const int RowId = 1;
    private const int MaxHostsLength = 2000;
    private const int MaxFolderLength = 1000;

    public async Task<LabSettings> GetAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Settings.FindAsync(RowId) ?? new LabSettings();
    }

    public async Task SaveAsync(Caller caller, LabSettings settings)
    {
        caller.RequireAdministrator();
        settings.LslHosts = TypedText.Optional(settings.LslHosts, "list of computers", MaxHostsLength);

        // Parsing the list now refuses a bad address before a session needs it.
        LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
        settings.BackupFolder = CheckedBackupFolder(settings);
        if (settings.BackupEveryHours < 0 || settings.BackupsKept < 0)
        {
            throw new InputException("The hours between backups and the number to keep are 0 or more.");
        }

        await using var catalog = folder.OpenCatalog();
        var stored = await catalog.Settings.FindAsync(RowId);
        if (stored is null)
        {
            stored = new LabSettings();
            catalog.Settings.Add(stored);
        }

        catalog.Entry(stored).CurrentValues.SetValues(settings);
        if (catalog.ChangeTracker.HasChanges())
        {
            var summary = $"Lab settings: {DescribeBackups(settings)}; LSL with {DescribeLslReach(settings)}";
            catalog.Audit(caller, AuditAction.Changed, null, summary);
        }

        await catalog.SaveChangesAsync();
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
