using System.CommandLine;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Cli;

/// <summary>Writes a stored session's raw data to a file.</summary>
internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> _id;
    private readonly Argument<string> _output;
    private readonly Option<bool> _json;

    public ExportVerb(Terminal terminal)
        : base("export", "Write a session's raw data to a file.", terminal)
    {
        _id = AddArgument<string>("ID", "The session, as the sessions command lists it.");
        _output = AddArgument<string>("OUT", "The file to write. Its extension gives the format.");
        _json = AddJsonOption();
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var lab = OpenLab(parsed);
        var id = parsed.GetRequiredValue(_id);
        var session = await lab.FindSessionAsync(id);
        if (session is null)
        {
            throw new InputException(
                $"There is no session '{id}' in {lab.Folder.Root}. The sessions command lists them."
            );
        }

        var path = parsed.GetRequiredValue(_output);
        Terminal.Notices(await lab.Get<SessionService>().ExportAsync(lab.Caller, session, path));
        if (session.Damage is not null)
        {
            Terminal.Notice(session.Damage);
        }

        var state = session.State.ToString().ToLowerInvariant();
        Terminal.Notice($"Wrote {session.Seconds:0.0} s of {state} session {session.Id} to {path}.");
        if (parsed.GetValue(_json))
        {
            Terminal.Json(
                new
                {
                    Session = session.Id,
                    File = Path.GetFullPath(path),
                    MissingSeconds = session.MissingSeconds ?? 0,
                }
            );
        }
    }
}
