using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Backups;
using NirsLab.Web.Cli;

namespace NirsLab.Web.Features.Administration;

/// <summary>Makes backups, one at a time, when asked and on the lab's schedule.</summary>
internal sealed partial class BackupService(
    LabFolder folder,
    LabSettingsService lab,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILogger<BackupService> log
) : BackgroundService
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(10);
    private int _isBusy;

    public bool IsBusy => _isBusy == 1;

    /// <summary>What went wrong in the latest attempt.</summary>
    public IReadOnlyList<string> Problems { get; private set; } = [];

    public async Task<List<Backup>> ListAsync(Caller caller)
    {
        caller.RequireAdministrator();
        return List(await lab.GetAsync());
    }

    /// <summary>It goes on if the caller leaves.</summary>
    public async Task BackUpAsync(Caller caller)
    {
        caller.RequireAdministrator();
        await BackUpAsync(await lab.GetAsync(), caller.Name);
    }

    /// <summary>The backups themselves say when the last was made, so a restart or a failure only delays the next.</summary>
    public async Task BackUpIfDueAsync(DateTime nowUtc)
    {
        try
        {
            if (
                await lab.GetAsync() is { BackupEveryHours: > 0 } settings
                && !IsBusy
                && !List(settings)
                    .Any(backup =>
                        (nowUtc - backup.Manifest.MadeUtc).TotalHours is >= 0 and var age
                        && age < settings.BackupEveryHours
                    )
            )
            {
                await BackUpAsync(settings, "(schedule)");
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that left this service would stop the server, and its sessions with it.
            Problems = [error.Message];
            LogFailure(error.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(CheckInterval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await BackUpIfDueAsync(time.GetUtcNow().UtcDateTime);
        }
    }

    private List<Backup> List(LabSettings settings)
    {
        try
        {
            return Backup.List(folder, settings.BackupFolder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The folder for backups cannot be read: {error.Message}", error);
        }
    }

    private async Task BackUpAsync(LabSettings settings, string who)
    {
        if (Interlocked.Exchange(ref _isBusy, 1) == 1)
        {
            throw new InputException("A backup is under way.");
        }

        var problems = new List<string>();
        try
        {
            var made = await Task.Factory.StartNew(
                () =>
                    Backup.Make(
                        folder,
                        settings.BackupFolder,
                        time.GetUtcNow().UtcDateTime,
                        problems.Add,
                        lifetime.ApplicationStopping
                    ),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            await folder.AuditAsync(who, AuditAction.Exported, null, $"Backup to {made.Folder}");

            // An older backup may be the only one that still has a file which is now damaged.
            if (settings.BackupsKept != 0 && problems.Count == 0)
            {
                await PruneAsync(settings, made, who);
            }
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            problems.Add(error.Message);
            throw new InputException(error.Message, error);
        }
        finally
        {
            Problems = problems;
            _isBusy = 0;
        }
    }

    /// <summary>Spares a backup that holds a session which has gone missing, unless a withdrawal erased it.</summary>
    private async Task PruneAsync(LabSettings settings, Backup made, string who)
    {
        await using var catalog = folder.OpenCatalog();
        var erased = await catalog.ErasedSessions.Select(session => session.Id).ToHashSetAsync();
        foreach (var old in List(settings).Where(old => old.Folder != made.Folder).Skip(settings.BackupsKept - 1))
        {
            if (
                old
                    .Manifest.Files.Keys.Where(name => name.StartsWith("sessions/", StringComparison.Ordinal))
                    .All(name =>
                        made.Manifest.Files.ContainsKey(name) || erased.Contains(Path.GetFileNameWithoutExtension(name))
                    )
            )
            {
                await Task.Run(() => Directory.Delete(old.Folder, recursive: true));
                await folder.AuditAsync(who, AuditAction.Deleted, null, $"Backup {old.Folder}");
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The scheduled backup failed. {Reason}")]
    private partial void LogFailure(string reason);
}
