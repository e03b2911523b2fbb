using System.CommandLine;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Api;

namespace NirsLab.Web.Cli;

internal static class SessionsVerb
{
    public static Command Create(Terminal terminal)
    {
        var json = SharedOptions.Json();
        var command = new Command("sessions", "List sessions, newest first.") { json };
        command.SetAction(
            async (parsed, _) =>
            {
                var folder = parsed.Folder();
                var sessions = await ListAsync(folder);
                if (sessions.Count == 0)
                {
                    terminal.Notice($"There are no sessions in {folder.Root}.");
                }

                if (parsed.GetValue(json))
                {
                    terminal.Json(sessions.Select(SessionSummary.Of));
                    return;
                }

                terminal.Table(
                    ["ID", "STATE", "SECONDS", "SUBJECT", "PROTOCOL", "SOURCE"],
                    sessions.Select(session =>
                        new[]
                        {
                            session.Id,
                            session.State.ToString().ToLowerInvariant(),
                            $"{session.Seconds:0.0}",
                            session.Subject?.Code ?? "-",
                            session.ProtocolName ?? "-",
                            session.Source,
                        }
                    )
                );
            }
        );
        return command;
    }

    /// <summary>Looking into a folder that holds no lab must not create one.</summary>
    public static async Task<List<Session>> ListAsync(LabFolder folder, string? id = null)
    {
        if (!folder.HoldsData)
        {
            return [];
        }

        await folder.PrepareAsync();
        var store = new SessionStore(folder);
        await store.AdoptStraysAsync();
        return await store.ListAsync(catalog => catalog.Sessions.Where(session => id == null || session.Id == id));
    }
}
