using System.CommandLine;
using NirsLab.Storage.Backups;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Cli;

internal static class BackupVerbs
{
    public static Command CreateBackup(Terminal terminal)
    {
        var destination = new Argument<string>("DIR")
        {
            Description = "Where backups go. Each gets a new folder there.",
        };
        var json = SharedOptions.Json();
        var command = new Command("backup", "Copy the data folder with checksums, even while sessions run.")
        {
            destination,
            json,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var backup = Backup.Make(
                    parsed.Folder(),
                    parsed.GetRequiredValue(destination),
                    DateTime.UtcNow,
                    terminal.Notice,
                    cancellation
                );
                await terminal.AuditAsync(parsed.Folder(), AuditAction.Exported, null, $"Backup to {backup.Folder}");
                await Conclude(terminal, "Backed up", backup.Folder, backup.Manifest, parsed.GetValue(json));
            }
        );
        return command;
    }

    public static Command CreateRestore(Terminal terminal)
    {
        var backup = new Argument<string>("BACKUP") { Description = "A folder that the backup command made." };
        var json = SharedOptions.Json();
        var command = new Command("restore", "Fill an empty data folder from a backup, and compare the checksums.")
        {
            backup,
            json,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var manifest = Restore.Into(parsed.Folder(), parsed.GetRequiredValue(backup), cancellation);
                await Conclude(terminal, "Restored", parsed.Folder().Root, manifest, parsed.GetValue(json));
                terminal.Notice(
                    $"Accounts, passwords, tokens and subjects are as they were on {manifest.MadeUtc:yyyy-MM-dd HH:mm} UTC. Disable, revoke or withdraw again whatever was removed after that."
                );
            }
        );
        return command;
    }

    private static Task Conclude(Terminal terminal, string done, string folder, BackupManifest manifest, bool asJson)
    {
        terminal.Notice($"{done} {Wording.Count(manifest.Files.Count, "file")} to {folder}.");
        if (asJson)
        {
            terminal.Json(new { Folder = folder, Files = manifest.Files.Count });
        }

        return Task.CompletedTask;
    }
}
