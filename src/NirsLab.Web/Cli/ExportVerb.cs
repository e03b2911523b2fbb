using System.CommandLine;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Cli;

internal static class ExportVerb
{
    public static Command Create(Terminal terminal)
    {
        var id = new Argument<string>("ID") { Description = "The session, as the sessions command lists it." };
        var target = new Argument<string>("OUT") { Description = "The file to write. Its extension gives the format." };
        var json = SharedOptions.Json();
        var command = new Command("export", "Write a session's raw data to a file.") { id, target, json };
        command.SetAction(
            async (parsed, _) =>
            {
                var folder = parsed.Folder();
                var session = (await SessionsVerb.ListAsync(folder, parsed.GetRequiredValue(id))).SingleOrDefault()
                    ?? throw new InputException(
                        $"There is no session '{parsed.GetValue(id)}' in {folder.Root}. The sessions command lists them."
                    );
                var path = parsed.GetRequiredValue(target);
                terminal.Notices(SessionExport.Write(new SessionStore(folder), session, path));
                await terminal.AuditAsync(
                    folder,
                    AuditAction.Exported,
                    session.StudyId,
                    $"{SessionWording.Name(session)}, to {Path.GetFullPath(path)}"
                );
                terminal.Notice(
                    $"Wrote {session.Seconds:0.0} s of {session.State.ToString().ToLowerInvariant()} session {session.Id} to {path}."
                );
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { Session = session.Id, File = Path.GetFullPath(path) });
                }
            }
        );
        return command;
    }
}
