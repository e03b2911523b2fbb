using System.Net;
using System.Net.Http.Json;
using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Live;
using NirsLab.Lab.Tokens;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>
/// Checks the audit log's entries about sign-ins, tokens, refusals and sessions that end by themselves.
/// </summary>
public sealed class AccessAuditTests
{
    [Fact]
    public async Task Sign_ins_refusals_and_markers_are_listed_with_their_token_and_without_typed_text()
    {
        await using var lab = await TestLab.StartAsync();
        var tokens = lab.Get<TokenService>();
        using var script = await ScriptAsync(lab);
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        await live.WaitForStoredSamplesAsync();
        Assert.Null(Assert.Single(await tokens.ListAsync(lab.Operator)).LastUsedUtc);

        await lab.SubmitAsync("/signin", "secret", "wrong");
        await lab.SubmitAsync("/signin", "OPERATOR", "wrong");
        await lab.SignInAsync(lab.Supervisor);
        await script.PostAsJsonAsync($"/api/v1/sessions/{live.SessionId}/markers", new { Label = "secret" });
        await script.GetAsync("/api/v1/studies/99/subjects");
        await script.GetAsync("/api/v1/sessions/secret");
        script.DefaultRequestHeaders.Authorization = new("Bearer", "secret");
        await script.GetAsync("/api/v1/sessions");

        var labRows = await lab.Get<AuditService>().ListAsync(lab.Administrator, limit: 7);
        Assert.Equal(
            [
                "Not signed in  Refused: Sign-in under an unknown name, from 127.0.0.1",
                "Not signed in  Refused: Sign-in as operator, from 127.0.0.1",
                "supervisor  SignedIn: A browser",
                "operator nightly Changed: ",
                "operator nightly Refused: GET /api/v1/studies/99/subjects, with status 404",
                "operator nightly Refused: GET /api/v1/sessions/{id}, with status 404",
                "Not signed in  Refused: API call with a wrong or revoked token, from 127.0.0.1",
            ],
            labRows.Select(row => $"{row.Who} {row.TokenName} {row.Action}: {row.What}").Reverse()
        );
        var marker = Assert.Single(await lab.Get<AuditService>().ListAsync(lab.Operator, "nightly"));
        Assert.Matches(@"of P-01: marker posted at [\d.]+ s$", marker.What);
        Assert.NotNull(Assert.Single(await tokens.ListAsync(lab.Operator)).LastUsedUtc);
    }

    [Fact]
    public async Task Calls_get_their_usual_answers_while_nothing_can_be_noted()
    {
        await using var lab = await TestLab.StartAsync();
        using var script = await ScriptAsync(lab);
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        await catalog.Database.ExecuteSqlRawAsync(
            """
            CREATE TRIGGER a BEFORE INSERT ON AuditEntries BEGIN SELECT RAISE(ABORT, 'full'); END;
            CREATE TRIGGER b BEFORE UPDATE ON Tokens BEGIN SELECT RAISE(ABORT, 'full'); END;
            """
        );

        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        await live.WaitForStoredSamplesAsync();
        var marked = await script.PostAsJsonAsync($"/api/v1/sessions/{live.SessionId}/markers", new { Label = "dose" });
        var refused = await script.GetAsync("/api/v1/sessions/none");
        await lab.Get<LiveService>().EndAsync(lab.Operator, live, aborts: false);

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.NotFound), (marked.StatusCode, refused.StatusCode));
    }

    [Fact]
    public async Task Strangers_share_a_daily_allowance_of_entries_which_leaves_a_users_own_alone()
    {
        await using var lab = await TestLab.OpenWithoutServerAsync();
        var refusals = lab.Get<RefusalLog>();

        // The day must not change during the test.
        lab.Clock.Skip(TimeSpan.FromHours(25) - lab.Clock.GetUtcNow().TimeOfDay);
        for (var attempt = 0; attempt < 2 * RefusalLog.MaxEntriesPerDay; attempt++)
        {
            await refusals.NoteStrangerAsync("A call", new IPAddress(attempt));
        }

        await refusals.NoteAsync(lab.Operator, "A call");

        var rows = await lab.Get<AuditService>().ListAsync(lab.Administrator, action: AuditAction.Refused);
        Assert.Equal(RefusalLog.MaxEntriesPerDay + 1, rows.Count);
        Assert.Contains("Further refusals today", rows[1].What);
    }

    [Fact]
    public async Task A_session_that_ends_by_itself_or_with_the_server_is_listed_once()
    {
        await using var lab = await TestLab.StartAsync();
        var service = lab.Get<LiveService>();
        var stopped = await service.RecordAsync(lab.Operator, lab.Setup);
        await service.EndAsync(lab.Operator, stopped, aborts: false);
        var demo = lab.Setup with { ProtocolId = await lab.ProtocolIdAsync("demo"), Speed = 200 };
        var completed = await service.RecordAsync(lab.Operator, demo);
        await completed.Completion.WaitAsync(Wait.Limit);
        var interrupted = await service.RecordAsync(lab.Operator, lab.Setup);

        await lab.RestartAsync();

        var rows = await lab.Get<AuditService>().ListAsync(lab.Operator, action: AuditAction.Stopped);
        Assert.Equivalent(
            new List<string>
            {
                $"operator: Session {stopped.SessionId} of P-01",
                $"NirsLab: Session {completed.SessionId} of P-01, at its end",
                $"NirsLab: Session {interrupted.SessionId} of P-01, as interrupted",
            },
            rows.ConvertAll(row => $"{row.Who}: {row.What}"),
            strict: true
        );
    }

    private static async Task<HttpClient> ScriptAsync(TestLab lab)
    {
        var script = lab.Client();
        var token = await lab.Get<TokenService>().CreateAsync(lab.Operator, "nightly");
        script.DefaultRequestHeaders.Authorization = new("Bearer", token);
        return script;
    }
}
