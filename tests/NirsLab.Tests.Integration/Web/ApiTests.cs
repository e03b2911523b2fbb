using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using NirsLab.Formats;
using NirsLab.Lab.Access;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Live;
using NirsLab.Lab.Tokens;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the API as a script with a token uses it.</summary>
public sealed class ApiTests
{
    [Fact]
    public async Task A_script_with_a_token_finds_the_running_session_marks_it_and_downloads_the_marker()
    {
        await using var lab = await TestLab.StartAsync();
        using var script = await ScriptAsync(lab, lab.Operator);
        var protocolId = await lab.ProtocolIdAsync("finger-tapping");
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup with { ProtocolId = protocolId });
        await Wait.UntilAsync(() => live.Status().Seconds > 1);
        var running = await script.GetFromJsonAsync<JsonElement[]>("/api/v1/sessions?search=running");
        var id = Assert.Single(running!).GetProperty("id").GetString();
        Task<HttpResponseMessage> PostAsync(string body) =>
            script.PostAsync(
                $"/api/v1/sessions/{id}/markers",
                new StringContent(body, Encoding.UTF8, "application/json")
            );

        var before = live.Status().Seconds;
        var posted = await PostAsync("""{"label": "dose ü", "duration": 2.5}""");
        var answer = await posted.Content.ReadFromJsonAsync<JsonElement>();
        var onset = answer.GetProperty("onset").GetDouble();
        Assert.InRange(onset, before, live.Status().Seconds);
        var badMarkers = new[]
        {
            ("{}", "label"),
            ("""{"label": "Tap"}""", "trials"),
            ("""{"label": "a", "onset": 3}""", "$.onset"),
            ("""{"label": "a", "duration": -1}""", "duration"),
            ("""{"label": 5}""", "$.label"),
            ("label=a", "JSON"),
        };
        foreach (var (body, reason) in badMarkers)
        {
            await AssertRefusedAsync(HttpStatusCode.BadRequest, reason, await PostAsync(body));
        }

        await live.StopAsync(lab.Operator.AsLiveSessionOperator());
        await AssertRefusedAsync(HttpStatusCode.BadRequest, "ended", await PostAsync("""{"label": "late"}"""));
        await AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "'from' takes a date such as 2027-01-31, not \"yesterday\"",
            await script.GetAsync("/api/v1/sessions?from=yesterday")
        );
        await AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "'subject' takes an id",
            await script.GetAsync("/api/v1/sessions?subject=P-01")
        );
        await AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "one of snirf, ",
            await script.GetAsync($"/api/v1/sessions/{id}/export?format=xlsx")
        );
        await AssertRefusedAsync(
            HttpStatusCode.NotFound,
            "pipeline does not exist",
            await script.GetAsync($"/api/v1/sessions/{id}/report?pipeline=99")
        );
        await AssertRefusedAsync(
            HttpStatusCode.UnsupportedMediaType,
            "Content-Type",
            await script.PostAsync($"/api/v1/sessions/{id}/markers", new StringContent("{}"))
        );
        var download = await script.GetByteArrayAsync($"/api/v1/sessions/{id}/export");
        await File.WriteAllBytesAsync(lab.Temp.PathOf("a.snirf"), download);
        var stored = Assert.Single(RecordingFiles.Read(lab.Temp.PathOf("a.snirf")).Markers, marker =>
            marker.Label != "tap"
        );
        Assert.Equal(("dose ü", 2.5), (stored.Label, stored.DurationSeconds));
        Assert.Equal(onset, stored.OnsetSeconds, 1e-9);
    }

    [Fact]
    public async Task A_token_opens_the_api_alone_and_ends_when_revoked_or_with_its_owners_password_or_account()
    {
        await using var lab = await TestLab.StartAsync();
        var tokens = lab.Get<TokenService>();
        var accounts = lab.Get<AccountService>();
        using var revoked = await ScriptAsync(lab, lab.Operator);
        using var reset = await ScriptAsync(lab, lab.Supervisor);
        using var disabled = await ScriptAsync(lab, lab.Outsider);
        var id = Assert.Single(await tokens.ListAsync(lab.Operator)).Id;
        await Wait.RefusedAsync("no such token", () => tokens.RevokeAsync(lab.Administrator, id));
        var lists = await Task.WhenAll(
            new[] { revoked, reset, disabled }.Select(script => script.GetStringAsync("/api/v1/sessions"))
        );
        Assert.All(lists, list => Assert.Equal("[]", list));
        var page = await revoked.GetAsync("/tokens");
        Assert.Equal(HttpStatusCode.Redirect, page.StatusCode);
        var hub = await revoked.PostAsync("/hubs/live/negotiate", null);
        Assert.Equal(HttpStatusCode.Unauthorized, hub.StatusCode);
        Assert.False(
            FolderSearch.Holds(lab.Get<LabFolder>().Root, revoked.DefaultRequestHeaders.Authorization!.Parameter!)
        );

        await tokens.RevokeAsync(lab.Operator, id);
        var link = await accounts.PasswordLinkAsync(lab.Administrator, lab.Supervisor.Id);
        await lab.SubmitAsync(link, "supervisor", "another long password");
        await accounts.SetDisabledAsync(lab.Administrator, lab.Outsider.Id, true);
        await accounts.SetDisabledAsync(lab.Administrator, lab.Outsider.Id, false);

        foreach (var script in new[] { revoked, reset, disabled })
        {
            await AssertRefusedAsync(HttpStatusCode.Unauthorized, "revoked", await script.GetAsync("/api/v1/sessions"));
        }
    }

    [Fact]
    public async Task The_description_has_every_route_for_scripts_with_a_summary()
    {
        await using var lab = await TestLab.StartAsync();
        using var script = await ScriptAsync(lab, lab.Supervisor);

        var document = await script.GetFromJsonAsync<JsonElement>("/api/v1/openapi.json");

        var operations = document
            .GetProperty("paths")
            .EnumerateObject()
            .SelectMany(
                path => path.Value.EnumerateObject(),
                (path, method) => (Name: $"{method.Name.ToUpperInvariant()} {path.Name}", method.Value)
            )
            .ToList();
        var offered = AccessTable.Routes.Keys.Where(name =>
            name.Split('/') is [_, "api", "v1", not ("imports" or "openapi.json" or "{**unknown}"), ..]
        );
        Assert.Equal(
            offered.Select(name => name.Replace(":int", "", StringComparison.Ordinal)).Order(),
            operations.Select(operation => operation.Name).Order()
        );
        Assert.All(operations, operation => Assert.NotEmpty(operation.Value.GetProperty("summary").GetString()!));
        var schemes = document.GetProperty("components").GetProperty("securitySchemes");
        Assert.Equal("bearer", schemes.GetProperty("token").GetProperty("scheme").GetString());
    }

    private static async Task<HttpClient> ScriptAsync(TestLab lab, Caller owner)
    {
        var client = lab.Client();
        var token = await lab.Get<TokenService>().CreateAsync(owner, "script");
        client.DefaultRequestHeaders.Authorization = new("Bearer", token);
        return client;
    }

    private static async Task AssertRefusedAsync(HttpStatusCode status, string reason, HttpResponseMessage response)
    {
        Assert.Equal(status, response.StatusCode);
        var problem = await response.Content.ReadFromJsonAsync<JsonElement>();
        Assert.Contains(reason, problem.GetProperty("detail").GetString());
    }
}
