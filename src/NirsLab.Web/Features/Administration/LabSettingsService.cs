using NirsLab.Devices.Lsl;
using NirsLab.Storage.Backups;

namespace NirsLab.Web.Features.Administration;

internal sealed class LabSettingsService(LabFolder folder)
{
    public async Task<LabSettings> GetAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Settings.FindAsync(1) ?? new LabSettings();
    }

    public async Task SaveAsync(Caller caller, LabSettings settings)
    {
        caller.RequireAdministrator();
        settings.LslHosts = TypedText.Optional(settings.LslHosts, "list of computers", 2000);
        LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
        settings.BackupFolder =
            TypedText.Optional(settings.BackupFolder, "folder for backups", 1000) is var place
            && place.Length + settings.BackupEveryHours > 0
                ? Backup.CheckDestination(folder, RequireFull(place))
                : "";
        if (settings.BackupEveryHours < 0 || settings.BackupsKept < 0)
        {
            throw new InputException("The hours between backups and the number to keep are 0 or more.");
        }

        await using var catalog = folder.OpenCatalog();
        catalog
            .Entry(await catalog.Settings.FindAsync(1) ?? catalog.Settings.Add(new LabSettings()).Entity)
            .CurrentValues.SetValues(settings);
        if (catalog.ChangeTracker.HasChanges())
        {
            catalog.Audit(
                caller,
                AuditAction.Changed,
                null,
                $"Lab settings: {DescribeBackups(settings)}; "
                    + $"LSL with {(settings.LslOnNetwork ? "the whole network" : settings.LslHosts is "" ? "this computer" : settings.LslHosts)}"
            );
        }

        await catalog.SaveChangesAsync();
    }

    // Whoever uses the page does not know the server's working directory.
    private static string RequireFull(string place)
    {
        if (place is not "" && !Path.IsPathFullyQualified(place))
        {
            throw new InputException(
                $"Give the folder's full path on the server, such as {(OperatingSystem.IsWindows() ? @"E:\Backups" : "/mnt/backups")}."
            );
        }

        return place;
    }

    private static string DescribeBackups(LabSettings settings) =>
        settings.BackupFolder is ""
            ? "no backups"
            : $"backups to '{settings.BackupFolder}', {(settings.BackupEveryHours > 0 ? $"every {settings.BackupEveryHours} h" : "on request")}, keeping {(settings.BackupsKept > 0 ? $"{settings.BackupsKept}" : "all")}";
}
