using NirsLab.Storage;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the server behind a reverse proxy.</summary>
public sealed class ProxyTests
{
    [Theory]
    [InlineData(null, false)]
    [InlineData("10.0.0.0/8", false)]
    [InlineData("10.0.0.0/8, 127.0.0.1", true)]
    public async Task Only_a_named_proxy_is_believed_and_behind_it_cookies_are_secure(string? proxies, bool isBelieved)
    {
        using var temp = new TempFolder();
        await using var server = await LabServer.StartAsync(
            ServerOptions.From(new LabFolder(temp.Root), "http://127.0.0.1:0", isDemo: false, proxies)
        );
        using var client = new HttpClient(
            new HttpClientHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                UseProxy = false,
            }
        )
        {
            BaseAddress = server.Address,
        };
        client.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        client.DefaultRequestHeaders.Add("X-Forwarded-Host", "lab.example");
        client.DefaultRequestHeaders.Add("X-Forwarded-For", "192.0.2.7");

        using var page = await client.GetAsync("/sessions");
        using var signIn = await client.GetAsync("/signin");

        Assert.StartsWith(
            isBelieved ? "https://lab.example/signin" : $"{server.Address}signin",
            page.Headers.Location!.ToString()
        );
        var cookie = Assert.Single(signIn.Headers.GetValues("Set-Cookie"));
        Assert.Equal(isBelieved, cookie.Contains("; secure", StringComparison.Ordinal));
        Assert.Matches(
            "^default-src 'self';(?!.*script-src).*frame-ancestors 'none'",
            Assert.Single(signIn.Headers.GetValues("Content-Security-Policy"))
        );
    }

    [Theory]
    [InlineData("not a proxy's address", "--proxy", "8080")]
    [InlineData("not a proxy's address", "--proxy", "")]
    [InlineData("not a proxy's address", "--proxy", "10.0.0.0/40")]
    [InlineData("cannot stand behind a proxy", "--proxy", "127.0.0.1", "--demo")]
    public async Task A_bad_proxy_is_refused(string reason, params string[] arguments)
    {
        using var temp = new TempFolder();

        var result = await Cli.RunAsync([.. arguments, "--data", temp.Root, "--urls", "http://127.0.0.1:0"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(reason, result.Errors);
    }
}
