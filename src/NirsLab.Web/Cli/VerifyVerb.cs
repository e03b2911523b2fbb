using System.CommandLine;
using NirsLab.Lab.Administration;

namespace NirsLab.Web.Cli;

/// <summary>Checks the catalog and every session for damage.</summary>
internal sealed class VerifyVerb : Verb
{
    private readonly Option<bool> _json;

    public VerifyVerb(Terminal terminal)
        : base("verify", "Check the catalog and every session, and keep what can be read of damaged ones.", terminal)
    {
        _json = AddJsonOption();
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var lab = OpenLab(parsed);
        var check = await lab.Get<DataCheckService>().CheckAsync(lab.Caller, progress: _ => { }, cancellation);
        if (parsed.GetValue(_json))
        {
            Terminal.Json(
                new
                {
                    check.Checked,
                    check.Skipped,
                    check.Problems,
                }
            );
        }
        else
        {
            foreach (var problem in check.Problems)
            {
                Terminal.Line($"{problem.File}: {problem.Problem}");
            }
        }

        // A problem makes the command fail, so that a scheduled check is noticed.
        if (check.Problems.Count > 0)
        {
            throw new InputException(check.Summary);
        }

        Terminal.Notice(check.Summary);
    }
}
