using System.CommandLine;
using NirsLab.Lab.Administration;

namespace NirsLab.Web.Cli;

/// <summary>Copies the lab's data folder, with checksums.</summary>
internal sealed class BackupVerb : Verb
{
    private readonly Argument<string> _destination;
    private readonly Option<bool> _json;

    public BackupVerb(Terminal terminal)
        : base("backup", "Copy the data folder with checksums, even while sessions run.", terminal)
    {
        _destination = AddArgument<string>("DIR", "Where backups go. Each gets a new folder there.");
        _json = AddJsonOption();
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var lab = OpenLab(parsed);
        var destination = parsed.GetRequiredValue(_destination);
        var backup = await lab.Get<BackupService>().BackUpToAsync(lab.Caller, destination, cancellation);
        var fileCount = backup.Manifest.Files.Count;
        Terminal.Notice($"Backed up {Wording.Count(fileCount, "file")} to {backup.Folder}.");
        if (parsed.GetValue(_json))
        {
            Terminal.Json(
                new
                {
                    backup.Folder,
                    Files = fileCount,
                    backup.Manifest.Damaged,
                }
            );
        }
    }
}
