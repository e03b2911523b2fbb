using System.CommandLine;
using NirsLab.Storage.Backups;

namespace NirsLab.Web.Cli;

/// <summary>Fills an empty data folder from a backup.</summary>
internal sealed class RestoreVerb : Verb
{
    private readonly Argument<string> _backup;
    private readonly Option<bool> _json;

    public RestoreVerb(Terminal terminal)
        : base("restore", "Fill an empty data folder from a backup, and compare the checksums.", terminal)
    {
        _backup = AddArgument<string>("BACKUP", "A folder that the backup command made.");
        _json = AddJsonOption();
    }

    protected override Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var folder = DataOption.FolderOf(parsed);
        var manifest = Restore.Into(folder, parsed.GetRequiredValue(_backup), cancellation);
        Terminal.Notice($"Restored {Wording.Count(manifest.Files.Count, "file")} to {folder.Root}.");
        if (parsed.GetValue(_json))
        {
            Terminal.Json(new { Folder = folder.Root, Files = manifest.Files.Count });
        }

        Terminal.Notice(
            $"Accounts, passwords, tokens and subjects are as they were on {manifest.MadeUtc:yyyy-MM-dd HH:mm} UTC. "
                + "Disable, revoke or withdraw again whatever was removed after that."
        );
        return Task.CompletedTask;
    }
}
