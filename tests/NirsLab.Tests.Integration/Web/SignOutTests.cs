using System.Net;
using System.Security.Claims;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Access;
using NirsLab.Lab.Accounts;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what signing out ends, and how sign-in forms and password links outlive each other.</summary>
public sealed partial class SignOutTests
{
    private const string Probe = "/api/v1/sessions";

    [Fact]
    public async Task Signing_out_voids_the_cookie_its_pages_and_its_streams_and_no_other_browser()
    {
        await using var lab = await TestLab.StartAsync();
        var cookies = await lab.SignInAsync(lab.Operator);
        var openPage = await PrincipalOfOnlySignInAsync(lab);
        var copied = new CookieContainer();
        copied.Add(cookies.GetAllCookies());
        var otherBrowser = await lab.SignInAsync(lab.Operator);
        await using var stream = await HubTests.ConnectAsync(lab, "live", cookies: copied);
        await using var otherStream = await HubTests.ConnectAsync(lab, "live", cookies: otherBrowser);
        await stream.InvokeAsync<double>("Clock");
        Assert.NotNull(await lab.Get<LabAccess>().FindAsync(openPage));

        // Signing in again must not give the browser a second sign-in, which its earlier tabs would not share.
        await lab.SubmitAsync("/signin", "operator", TestLab.Password, cookies);
        await lab.SubmitAsync("/signout", "", "", cookies);

        await Wait.RefusedAsync("no longer signed in", () => lab.Get<LabAccess>().CallerAsync(openPage));
        await Wait.UntilAsync(() => stream.State == HubConnectionState.Disconnected);
        Assert.Equal(HubConnectionState.Connected, otherStream.State);
        await lab.RestartAsync();
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(lab, copied));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(lab, otherBrowser));
    }

    [Fact]
    public async Task A_user_can_sign_in_and_out_while_the_catalog_cannot_be_written()
    {
        await using var lab = await TestLab.StartAsync();
        var earlier = await lab.SignInAsync(lab.Operator);
        var copied = new CookieContainer();
        copied.Add(earlier.GetAllCookies());
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        await catalog.Database.ExecuteSqlRawAsync(
            """
            CREATE TRIGGER a BEFORE INSERT ON SignIns BEGIN SELECT RAISE(ABORT, 'full'); END;
            CREATE TRIGGER b BEFORE DELETE ON SignIns BEGIN SELECT RAISE(ABORT, 'full'); END;
            """
        );

        var later = await lab.SignInAsync(lab.Operator);
        await lab.SubmitAsync("/signout", "", "", earlier);

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(lab, later));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(lab, copied));
    }

    [Fact]
    public async Task A_form_from_before_another_tab_signed_in_comes_back_with_the_reason_and_a_way_on()
    {
        const string Page = "/signin?ReturnUrl=%2Fsessions";
        await using var lab = await TestLab.StartAsync();
        var cookies = new CookieContainer();
        using var secondTab = lab.Client(cookies);
        var token = FormToken().Match(await secondTab.GetStringAsync(Page)).Groups[1].Value;
        await lab.SubmitAsync("/signin", "operator", TestLab.Password, cookies);

        using var form = new FormUrlEncodedContent([
            new("_handler", "account"),
            new("__RequestVerificationToken", token),
        ]);
        var response = await secondTab.PostAsync(Page, form);

        Assert.Equal(HttpStatusCode.Redirect, response.StatusCode);
        var shown = await secondTab.GetStringAsync(response.Headers.Location);
        Assert.Contains("Nothing was done", shown);
        Assert.Matches("href=\"/sessions\"[^>]*>Go on as operator", shown);
    }

    [Fact]
    public async Task A_password_link_voids_the_one_before_and_lifts_a_lockout()
    {
        const string NewPassword = "another long password";
        await using var lab = await TestLab.StartAsync();
        var signedIn = await lab.SignInAsync(lab.Operator);
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        catalog.Users.Single(user => user.Id == lab.Operator.Id).LockoutEnd = DateTimeOffset.UtcNow.AddHours(1);
        await catalog.SaveChangesAsync();
        var locked = await lab.SubmitAsync("/signin", "operator", TestLab.Password);
        Assert.Contains("Too many wrong passwords", await locked.Content.ReadAsStringAsync());

        var first = await lab.Get<AccountService>().PasswordLinkAsync(lab.Administrator, lab.Operator.Id);
        var second = await lab.Get<AccountService>().PasswordLinkAsync(lab.Administrator, lab.Operator.Id);

        using var client = lab.Client();
        Assert.Contains("no longer works", await client.GetStringAsync(first));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(lab, signedIn));
        await lab.SubmitAsync(second, "", NewPassword);
        var response = await lab.SubmitAsync("/signin", "operator", NewPassword);
        Assert.Equal(HttpStatusCode.Redirect, response.StatusCode);
    }

    private static async Task<HttpStatusCode> StatusAsync(TestLab lab, CookieContainer cookies)
    {
        using var client = lab.Client(cookies);
        using var response = await client.GetAsync(Probe);
        return response.StatusCode;
    }

    private static async Task<ClaimsPrincipal> PrincipalOfOnlySignInAsync(TestLab lab)
    {
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        var signIn = await catalog.SignIns.SingleAsync();
        Claim[] claims = [new(ClaimTypes.NameIdentifier, signIn.UserId), new(LabClaims.SignIn, $"{signIn.Id}")];
        return new ClaimsPrincipal(new ClaimsIdentity(claims));
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex FormToken();
}
