using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Logging;
using NirsLab.Storage.Backups;

namespace NirsLab.Lab.Administration;

/// <summary>Makes backups, one at a time, when someone asks and on the lab's schedule.</summary>
public sealed partial class BackupService(
    LabFolder folder,
    LabSettingsService lab,
    TimeProvider time,
    FaultLog faults,
    ILogger<BackupService> logger
) : BackgroundService
{
    private const string ScheduleUserName = "(schedule)";

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(10);

    private CancellationToken _serverStopping;
    private volatile bool _isBusy;

    public bool IsBusy => _isBusy;

    /// <summary>Everything that went wrong in the latest attempt.</summary>
    public IReadOnlyList<string> Problems { get; private set; } = [];

    private DateTime NowUtc => time.GetUtcNow().UtcDateTime;

    public async Task<List<Backup>> ListAsync(Caller caller)
    {
        caller.RequireAdministrator();
        return List(await lab.GetAsync());
    }

    /// <summary>Returns a warning if a folder for backups is on the lab's own disk, and otherwise null.</summary>
    public string? SameDiskWarning(string backupFolder) =>
        BackupDestination.SharesDiskWith(folder, backupFolder)
            ? "This backup is on the same disk as the lab's data, so it would be lost if that disk failed."
            : null;

    /// <summary>Backs up to the lab's folder for backups. The work goes on if the caller leaves the page.</summary>
    public async Task BackUpAsync(Caller caller)
    {
        caller.RequireAdministrator();
        await BackUpAndPruneAsync(await lab.GetAsync(), caller.Name);
    }

    /// <summary>Backs up to any folder, and deletes no older backup.</summary>
    public async Task<Backup> BackUpToAsync(
        CommandLineCaller caller,
        string destination,
        CancellationToken cancellation
    )
    {
        var backup = await MakeAsync(destination, caller.Notify, cancellation);
        if (SameDiskWarning(backup.Folder) is { } warning)
        {
            caller.Notify(warning);
        }

        await folder.AuditAsync(caller, AuditAction.Exported, null, $"Backup to {backup.Folder}");
        return backup;
    }

    /// <summary>
    /// Backs up if the newest backup is older than the lab's interval. The backups themselves say when they were made,
    /// so a restart or a failure only delays the next.
    /// </summary>
    public async Task BackUpIfDueAsync(DateTime nowUtc)
    {
        try
        {
            var settings = await lab.GetAsync();
            if (!IsBusy && IsDue(settings, nowUtc))
            {
                await BackUpAndPruneAsync(settings, ScheduleUserName);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that left this service would stop the server, and its sessions with it.
            Problems = [faults.Report("The scheduled backup", error)];
            LogScheduleFailed();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        _serverStopping = stoppingToken;
        using var timer = new PeriodicTimer(CheckInterval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await BackUpIfDueAsync(NowUtc);
        }
    }

    /// <summary>
    /// Returns whether the older backup holds a session that has gone missing from the lab without a withdrawal.
    /// </summary>
    private static bool HoldsLostSession(Backup older, Backup newest, HashSet<string> erasedIds)
    {
        var sessionFiles = older.Manifest.Files.Keys.Where(name =>
            name.StartsWith("sessions/", StringComparison.Ordinal)
        );
        var missingFromNewest = sessionFiles.Where(name => !newest.Manifest.Files.ContainsKey(name));
        return missingFromNewest.Any(name => !erasedIds.Contains(Path.GetFileNameWithoutExtension(name)));
    }

    /// <summary>Returns whether the older backup may hold a sound copy of a file that is damaged now.</summary>
    private static bool HoldsSounderCopy(Backup older, Backup newest) =>
        newest.Manifest.Damaged.Except(older.Manifest.Damaged).Any(older.Manifest.Files.ContainsKey);

    // The folder is never created here, since its absence usually means that its disk is not mounted.
    private static void RequireExisting(string backupFolder)
    {
        if (backupFolder.Length > 0 && !Directory.Exists(backupFolder))
        {
            throw new InputException(
                $"The folder for backups, {backupFolder}, is not there. Connect its disk, or create the folder."
            );
        }
    }

    private bool IsDue(LabSettings settings, DateTime nowUtc)
    {
        if (settings.BackupEveryHours <= 0)
        {
            return false;
        }

        var agesHours = List(settings).Select(backup => (nowUtc - backup.Manifest.MadeUtc).TotalHours);
        return !agesHours.Any(hours => hours >= 0 && hours < settings.BackupEveryHours);
    }

    private List<Backup> List(LabSettings settings)
    {
        try
        {
            return Backup.List(folder, settings.BackupFolder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DiskException($"The folder for backups cannot be read: {DiskFaults.CauseOf(error)}.", error);
        }
    }

    private async Task BackUpAndPruneAsync(LabSettings settings, string who)
    {
        var wasBusy = Interlocked.Exchange(ref _isBusy, true);
        if (wasBusy)
        {
            throw new InputException("A backup is under way.");
        }

        var problems = new List<string>();
        try
        {
            RequireExisting(settings.BackupFolder);
            var backup = await MakeAsync(settings.BackupFolder, problems.Add, _serverStopping);
            await folder.AuditAsync(who, AuditAction.Exported, null, $"Backup to {backup.Folder}");

            if (settings.BackupsKept > 0)
            {
                await PruneAsync(settings, backup, who);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            problems.Add(FaultLog.MessageOf(error));
            throw;
        }
        finally
        {
            Problems = problems;
            _isBusy = false;
        }
    }

    private async Task<Backup> MakeAsync(string destination, Action<string> notify, CancellationToken cancellation)
    {
        var backup = await Task.Factory.StartNew(
            () => Backup.Make(folder, destination, NowUtc, notify, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        LogBackup(backup.Manifest.Files.Count);
        return backup;
    }

    private async Task PruneAsync(LabSettings settings, Backup newest, string who)
    {
        await using var catalog = folder.OpenCatalog();
        var erasedIds = await catalog.ErasedSessions.Select(session => session.Id).ToHashSetAsync();
        var olderBackups = List(settings).Where(backup => backup.Folder != newest.Folder);
        var olderCountToKeep = settings.BackupsKept - 1;
        var surplus = olderBackups.Skip(olderCountToKeep);
        bool IsNeeded(Backup older) => HoldsLostSession(older, newest, erasedIds) || HoldsSounderCopy(older, newest);

        foreach (var older in surplus.Where(older => !IsNeeded(older)))
        {
            await Task.Run(() => Directory.Delete(older.Folder, recursive: true));
            await folder.AuditAsync(who, AuditAction.Deleted, null, $"Backup {older.Folder}");
        }
    }

    [LoggerMessage(LogLevel.Information, "A backup of {FileCount} files was made.")]
    private partial void LogBackup(int fileCount);

    [LoggerMessage(LogLevel.Error, "The scheduled backup was not made. The Lab page gives the reason.")]
    private partial void LogScheduleFailed();
}
