using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Live;
using NirsLab.Lab.Studies;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Access;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what happens when a user loses a right, and the limit on guessing passwords.</summary>
public sealed class RemovalTests
{
    [Theory]
    [InlineData("account", HttpStatusCode.Unauthorized)]
    [InlineData("password", HttpStatusCode.Unauthorized)]
    [InlineData("role", HttpStatusCode.OK)]
    [InlineData("membership", HttpStatusCode.OK)]
    public async Task Taking_a_right_away_ends_the_users_open_streams_and_nobody_elses(
        string right,
        HttpStatusCode afterwards
    )
    {
        await using var lab = await TestLab.StartAsync();
        var accounts = lab.Get<AccountService>();
        var cookies = await lab.SignInAsync(lab.Operator);
        var user = lab.Operator.Id;
        await lab.Get<LiveService>().PreviewAsync(lab.Operator, lab.Setup);
        await using var connection = await HubTests.ConnectAsync(lab, "live", cookies: cookies);
        await using var other = await HubTests.ConnectAsync(
            lab,
            "live",
            cookies: await lab.SignInAsync(lab.Supervisor)
        );
        await connection.StreamAsync<JsonElement>("Watch", lab.RigId, null).FirstAsync();

        switch (right)
        {
            case "account":
                await accounts.SetDisabledAsync(lab.Administrator, user, true);
                break;
            case "password":
                var link = await accounts.PasswordLinkAsync(lab.Administrator, user);
                await lab.SubmitAsync(link, "", "another long password");
                break;
            case "role":
                await accounts.SetRoleAsync(lab.Administrator, user, Role.Supervisor);
                break;
            default:
                await lab.Get<StudyService>()
                    .SaveAsync(lab.Administrator, lab.StudyId, "Study", "", [lab.Supervisor.Id]);
                break;
        }

        await Wait.UntilAsync(() => connection.State == HubConnectionState.Disconnected);
        Assert.True(await other.StreamAsync<JsonElement>("Watch", lab.RigId, null).AnyAsync());
        using var client = lab.Client(cookies);
        var response = await client.GetAsync("/api/v1/sessions");
        Assert.Equal(afterwards, response.StatusCode);
    }

    [Fact]
    public async Task A_disabled_user_cannot_sign_in_until_enabled()
    {
        await using var lab = await TestLab.StartAsync();
        var accounts = lab.Get<AccountService>();
        await Wait.RefusedAsync("administrator", () =>
            accounts.SetDisabledAsync(lab.Operator, lab.Supervisor.Id, true)
        );
        await Wait.RefusedAsync("your own account", () =>
            accounts.SetDisabledAsync(lab.Administrator, lab.Administrator.Id, true)
        );
        await accounts.SetDisabledAsync(lab.Administrator, lab.Operator.Id, true);

        var refused = await lab.SubmitAsync("/signin", "operator", TestLab.Password);
        Assert.Contains("or the account is disabled", await refused.Content.ReadAsStringAsync());
        await Wait.RefusedAsync("Enable", () => accounts.PasswordLinkAsync(lab.Administrator, lab.Operator.Id));
        await accounts.SetDisabledAsync(lab.Administrator, lab.Operator.Id, false);
        using var client = lab.Client(await lab.SignInAsync(lab.Operator));
        Assert.Equal("[]", await client.GetStringAsync("/api/v1/sessions"));
    }

    [Fact]
    public async Task One_address_cannot_try_a_password_on_name_after_name()
    {
        await using var lab = await TestLab.StartEmptyAsync();
        var answers = new List<HttpStatusCode>();
        for (var attempt = 0; attempt <= GuessLimits.PerMinute; attempt++)
        {
            var response = await lab.SubmitAsync("/signin", $"user-{attempt}", TestLab.Password);
            answers.Add(response.StatusCode);
        }

        Assert.Equal(
            [.. Enumerable.Repeat(HttpStatusCode.OK, GuessLimits.PerMinute), HttpStatusCode.TooManyRequests],
            answers
        );
    }
}
