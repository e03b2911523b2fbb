using System.Net;
using NirsLab.Lab.Accounts;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the first start, signing in, invitations and the demo.</summary>
public sealed class AccountTests
{
    [Fact]
    public async Task The_first_start_prints_a_link_that_creates_one_administrator()
    {
        await using var lab = await TestLab.StartEmptyAsync();
        var link = lab.Server.Greeting.Single(line => line.Contains("/setup?key=", StringComparison.Ordinal)).Trim();
        using var client = lab.Client();
        Assert.Contains("no longer works", await client.GetStringAsync("/setup?key=guess"));
        var tooShort = await lab.SubmitAsync(link, "admin", "short");
        Assert.Contains("at least 12", await tooShort.Content.ReadAsStringAsync());

        var cookies = new CookieContainer();
        var created = await lab.SubmitAsync(link, "admin", TestLab.Password, cookies);
        Assert.Equal(HttpStatusCode.Redirect, created.StatusCode);

        Assert.Contains("no longer works", await client.GetStringAsync(link));
        await lab.RestartAsync();
        using var signedIn = lab.Client(cookies);
        Assert.DoesNotContain(lab.Server.Greeting, line => line.Contains("key=", StringComparison.Ordinal));
        Assert.Equal("[]", await signedIn.GetStringAsync("/api/v1/sessions"));
    }

    [Fact]
    public async Task Whoever_starts_the_server_can_have_a_password_link_for_an_administrator()
    {
        await using var lab = await TestLab.StartAsync();
        var data = lab.Get<LabFolder>();
        var restored = lab.Temp.PathOf("restored");
        var backup = NirsLab.Storage.Backups.Backup.Make(
            data,
            lab.Temp.PathOf("backups"),
            DateTime.UtcNow,
            _ => { },
            default
        );
        await Cli.SucceedAsync("restore", backup.Folder, "--data", restored);
        string[] start = ["--data", restored, "--urls", "http://127.0.0.1:0", "--password-link"];
        var refused = await Cli.RunAsync([.. start, "operator"]);
        Assert.Contains(
            "No administrator is called operator. This lab has admin.",
            refused.Errors,
            StringComparison.Ordinal
        );

        using var server = new NirsLabProcess([.. start, "Admin"]);
        await Wait.UntilAsync(() => server.Output.Any(line => line.Contains("/welcome", StringComparison.Ordinal)));
        var link = new Uri(server.Output.Single(line => line.Contains("/welcome", StringComparison.Ordinal)).Trim());

        var passwordSet = await lab.SubmitAsync(link.AbsoluteUri, "admin", "another long password");
        Assert.Equal(HttpStatusCode.Redirect, passwordSet.StatusCode);
        var signedIn = await lab.SubmitAsync(new Uri(link, "/signin").AbsoluteUri, "admin", "another long password");
        Assert.Equal(HttpStatusCode.Redirect, signedIn.StatusCode);
    }

    [Fact]
    public async Task Sign_in_checks_the_password_and_returns_only_to_this_site()
    {
        await using var lab = await TestLab.StartAsync();

        using var wrong = await lab.SubmitAsync("/signin", "operator", "not the password");
        using var local = await lab.SubmitAsync("/signin?ReturnUrl=%2Fsessions", "OPERATOR", TestLab.Password);
        using var foreign = await lab.SubmitAsync(
            "/signin?ReturnUrl=%2F%2Fexample.invalid",
            "operator",
            TestLab.Password
        );

        Assert.Contains("user name or password is wrong", await wrong.Content.ReadAsStringAsync());
        Assert.Equal((lab.Url("/sessions"), lab.Url("/")), (local.Headers.Location, foreign.Headers.Location));
    }

    [Fact]
    public async Task Only_an_administrator_invites_and_an_invitation_works_once()
    {
        await using var lab = await TestLab.StartAsync();
        var accounts = lab.Get<AccountService>();
        await Wait.RefusedAsync("administrator", () => accounts.InviteAsync(lab.Operator, "new", Role.Administrator));
        await Wait.RefusedAsync("administrator", () =>
            accounts.SetRoleAsync(lab.Operator, lab.Operator.Id, Role.Administrator)
        );
        await Wait.RefusedAsync("administrator", () => accounts.PasswordLinkAsync(lab.Operator, lab.Administrator.Id));
        await Wait.RefusedAsync("left with none", () =>
            accounts.SetRoleAsync(lab.Administrator, lab.Administrator.Id, Role.Operator)
        );
        await Wait.RefusedAsync("already taken", () =>
            accounts.InviteAsync(lab.Administrator, "Operator", Role.Operator)
        );
        var link = await accounts.InviteAsync(lab.Administrator, "new", Role.Supervisor);

        var accepted = await lab.SubmitAsync(link, "", TestLab.Password);
        Assert.Equal(HttpStatusCode.Redirect, accepted.StatusCode);

        using var client = lab.Client();
        Assert.Contains("no longer works", await client.GetStringAsync(link));
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080", "this computer only")]
    [InlineData("http://*:5080", "this computer only")]
    [InlineData("http://localhost:5080;http://lab-pc:5080", "this computer only")]
    [InlineData("localhost:5080", "not an address")]
    [InlineData("http://localhost:port", "not an address")]
    public void The_demo_refuses_any_address_but_loopback(string urls, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<InputException>(() => ServerOptions.From(new LabFolder("unused"), urls, isDemo: true)).Message
        );

    [Fact]
    public async Task The_demo_keeps_out_of_a_real_lab_and_two_servers_never_share_a_folder()
    {
        await using var lab = await TestLab.StartAsync();
        var options = ServerOptions.From(lab.Get<LabFolder>(), "http://127.0.0.1:0", isDemo: false);
        await Wait.RefusedAsync("Another NirsLab server", () => LabServer.StartAsync(options));

        await using var demo = await LabServer.StartAsync(options with { IsDemo = true });

        var accounts = await lab.Get<AccountService>().ListAsync(lab.Administrator);
        Assert.DoesNotContain(accounts, account => account.Name.StartsWith("demo", StringComparison.Ordinal));
        var demoSessions = await Cli.SucceedAsync(
            "sessions",
            "--json",
            "--data",
            Path.Combine(options.Folder.Root, "demo")
        );
        Assert.Equal(1, demoSessions.Json.GetArrayLength());
    }
}
