using System.CommandLine;
using NirsLab.Web.Api;

namespace NirsLab.Web.Cli;

/// <summary>Lists the lab's sessions.</summary>
internal sealed class SessionsVerb : Verb
{
    private readonly Option<bool> _json;

    public SessionsVerb(Terminal terminal)
        : base("sessions", "List sessions, newest first.", terminal)
    {
        _json = AddJsonOption();
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var lab = OpenLab(parsed);
        var sessions = await lab.ListSessionsAsync();
        if (sessions.Count == 0)
        {
            Terminal.Notice($"There are no sessions in {lab.Folder.Root}.");
        }

        foreach (var damaged in sessions.Where(session => session.Damage is not null))
        {
            Terminal.Notice($"Session {damaged.Id}: {damaged.Damage}");
        }

        if (parsed.GetValue(_json))
        {
            Terminal.Json(sessions.Select(SessionSummary.Of));
        }
        else
        {
            Terminal.Table(
                ["ID", "STATE", "SECONDS", "MISSING", "SUBJECT", "PROTOCOL", "SOURCE"],
                sessions.Select(CellsOf)
            );
        }
    }

    private static string[] CellsOf(Session session) =>
        [
            session.Id,
            session.State.ToString().ToLowerInvariant(),
            $"{session.Seconds:0.0}",
            $"{session.MissingSeconds ?? 0:0.0}",
            session.Subject?.Code ?? "-",
            session.ProtocolName ?? "-",
            session.Source,
        ];
}
