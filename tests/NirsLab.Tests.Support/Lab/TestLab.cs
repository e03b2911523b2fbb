using System.Net;
using System.Security.Claims;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using NirsLab.Acquisition;
using NirsLab.Lab.Access;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Support.Lab;

/// <summary>
/// A real server on loopback with one study, subject and rig. The administrator and the outsider are no members.
/// </summary>
internal sealed partial class TestLab : IAsyncDisposable
{
    public const string Password = "correct horse battery";
    public const string AnyFreePort = "http://127.0.0.1:0";

    private LabTemplate _template = null!;
    private WebApplication? _unstartedApp;

    public TempFolder Temp { get; } = new();

    public SkippingClock Clock { get; } = new();

    public LabServer Server { get; private set; } = null!;

    public IServiceProvider Services => _unstartedApp?.Services ?? Server.Services;

    public Caller Administrator => _template.Administrator;

    public Caller Operator => _template.Operator;

    public Caller Supervisor => _template.Supervisor;

    public Caller Outsider => _template.Outsider;

    public int StudyId => _template.StudyId;

    public int SubjectId => _template.SubjectId;

    public int RigId => _template.RigId;

    /// <summary>
    /// Runs before the server stops, since a page that loses its server in mid-message reports a script error.
    /// </summary>
    public Func<Task> CloseBrowser { get; set; } = () => Task.CompletedTask;

    public LiveSessionSetup Setup => new(RigId, SubjectId);

    /// <param name="prepare">Given the data folder before the server sees it.</param>
    public static async Task<TestLab> StartEmptyAsync(Action<string>? prepare = null)
    {
        var lab = new TestLab();
        prepare?.Invoke(lab.Temp.PathOf("lab"));
        await lab.ListenAsync(AnyFreePort);
        return lab;
    }

    public static async Task<TestLab> StartAsync()
    {
        var lab = await CopyTemplateAsync();
        await lab.ListenAsync(AnyFreePort);
        return lab;
    }

    /// <summary>Opens the lab's services, for tests that make no request.</summary>
    public static async Task<TestLab> OpenWithoutServerAsync()
    {
        var lab = await CopyTemplateAsync();
        lab._unstartedApp = WebApp.Build(lab.OptionsFor(AnyFreePort));
        return lab;
    }

    /// <summary>Returns what a user's sign-in cookie would say of them.</summary>
    public async Task<Claim[]> ClaimsOfAsync(Caller caller)
    {
        await using var scope = Services.CreateAsyncScope();
        var signIn = scope.ServiceProvider.GetRequiredService<SignInManager<LabUser>>();
        var user = await signIn.UserManager.FindByIdAsync(caller.Id);
        var principal = await signIn.CreateUserPrincipalAsync(user!);
        return [.. principal.Claims];
    }

    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    public Uri Url(string path) => new(Server.Address, path);

    public async Task RestartAsync()
    {
        var address = Server.Address;
        await Server.DisposeAsync();
        await ListenAsync(address.ToString());
    }

    public HttpClient Client(CookieContainer? cookies = null) =>
        new(
            new HttpClientHandler
            {
                AllowAutoRedirect = false,
                CookieContainer = cookies ?? new(),
                UseProxy = false,
            }
        )
        {
            BaseAddress = Server.Address,
        };

    public async Task<CookieContainer> SignInAsync(Caller user)
    {
        var cookies = new CookieContainer();
        using var response = await SubmitAsync("/signin", user.Name, Password, cookies);
        Assert.Equal(HttpStatusCode.Redirect, response.StatusCode);
        return cookies;
    }

    /// <summary>Fills in an account form as a browser would.</summary>
    public async Task<HttpResponseMessage> SubmitAsync(
        string page,
        string name,
        string password,
        CookieContainer? cookies = null
    )
    {
        using var client = Client(cookies);
        var token = FormToken().Match(await client.GetStringAsync(page)).Groups[1].Value;
        return await client.PostAsync(
            page,
            new FormUrlEncodedContent(
                new Dictionary<string, string>
                {
                    ["_handler"] = "account",
                    ["__RequestVerificationToken"] = token,
                    ["Form.Name"] = name,
                    ["Form.Password"] = password,
                    ["Form.Repeated"] = password,
                }
            )
        );
    }

    public async Task<int> ProtocolIdAsync(string name) =>
        (await Get<ProtocolService>().ListAsync(Operator)).Single(saved => saved.Name == name).Id;

    /// <summary>Records a moment of the simulated subject, and returns the session's id.</summary>
    public async Task<string> RecordAsync()
    {
        var live = await Get<LiveService>().RecordAsync(Operator, Setup with { Speed = 20 });
        await Wait.UntilAsync(() => live.Status() is { Seconds: > 3, Phase: LiveSessionPhase.Recording });
        await live.StopAsync(Operator.AsLiveSessionOperator());
        return live.SessionId!;
    }

    public async ValueTask DisposeAsync()
    {
        await CloseBrowser();
        if (_unstartedApp is null)
        {
            await Server.DisposeAsync();
        }
        else
        {
            await Get<AcquisitionService>().StopAsync(CancellationToken.None);
            await _unstartedApp.DisposeAsync();
        }

        Temp.Dispose();
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex FormToken();

    private static async Task<TestLab> CopyTemplateAsync()
    {
        var lab = new TestLab { _template = await LabTemplate.GetAsync() };
        LabTemplate.CopyTo(lab.Temp.PathOf("lab"));
        return lab;
    }

    private ServerOptions OptionsFor(string url) =>
        ServerOptions.From(new LabFolder(Temp.PathOf("lab")), url, isDemo: false) with
        {
            Time = Clock,
        };

    private async Task ListenAsync(string url) => Server = await LabServer.StartAsync(OptionsFor(url));
}
