using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Access;
using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Studies;
using NirsLab.Web.Features.Subjects;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Support.Lab;

/// <summary>A real server on loopback with one study, subject and rig. The administrator and the outsider are no members.</summary>
internal sealed partial class TestLab : IAsyncDisposable
{
    public const string Password = "correct horse battery";

    public TempFolder Temp { get; } = new();

    public LabServer Server { get; private set; } = null!;

    public Caller Administrator { get; private set; } = null!;

    public Caller Operator { get; private set; } = null!;

    public Caller Supervisor { get; private set; } = null!;

    public Caller Outsider { get; private set; } = null!;

    public int StudyId { get; private set; }

    public int SubjectId { get; private set; }

    public int RigId { get; private set; }

    /// <summary>Runs before the server stops, since a page that loses its server in mid-message reports a script error.</summary>
    public Func<Task> CloseBrowser { get; set; } = () => Task.CompletedTask;

    public RunSetup Setup => new(RigId, SubjectId);

    /// <param name="prepare">Given the data folder before the server sees it.</param>
    public static async Task<TestLab> StartEmptyAsync(Action<string>? prepare = null)
    {
        var lab = new TestLab();
        prepare?.Invoke(lab.Temp.PathOf("lab"));
        await lab.ListenAsync("http://127.0.0.1:0");
        return lab;
    }

    public static async Task<TestLab> StartAsync()
    {
        var lab = await StartEmptyAsync();
        var administrator = await lab.Get<AccountService>().CreateAdministratorAsync("admin", Password);
        lab.Administrator = new Caller(administrator.Id, "admin", Role.Administrator);
        lab.Operator = await lab.AddUserAsync("operator", Role.Operator);
        lab.Supervisor = await lab.AddUserAsync("supervisor", Role.Supervisor);
        lab.Outsider = await lab.AddUserAsync("outsider", Role.Operator);
        lab.StudyId = await lab.Get<StudyService>()
            .SaveAsync(lab.Operator, 0, "Study", "", [lab.Operator.Id, lab.Supervisor.Id]);
        lab.SubjectId = await lab.Get<SubjectService>()
            .SaveAsync(
                lab.Operator,
                new Subject
                {
                    StudyId = lab.StudyId,
                    Code = "P-01",
                    ConsentDate = new DateOnly(2020, 1, 1),
                }
            );
        lab.RigId = await lab.Get<RigService>().SaveAsync(lab.Operator, 0, "Rig", "", [new SimulatorSettings()]);
        return lab;
    }

    public T Get<T>()
        where T : notnull => Server.Services.GetRequiredService<T>();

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
        var run = await Get<LiveService>().RecordAsync(Operator, Setup with { Speed = 20 });
        await Wait.UntilAsync(() => run.Status() is { Seconds: > 3, Phase: RunPhase.Recording });
        await run.StopAsync(Operator.AsOperator());
        return run.SessionId!;
    }

    public async ValueTask DisposeAsync()
    {
        await CloseBrowser();
        await Server.DisposeAsync();
        Temp.Dispose();
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex FormToken();

    private async Task ListenAsync(string url) =>
        Server = await LabServer.StartAsync(ServerOptions.From(new LabFolder(Temp.PathOf("lab")), url, isDemo: false));

    private async Task<Caller> AddUserAsync(string name, Role role)
    {
        var link = System.Web.HttpUtility.ParseQueryString(
            Url(await Get<AccountService>().InviteAsync(Administrator, name, role)).Query
        );
        return new Caller(
            (await Get<AccountService>().SetPasswordAsync(link["user"]!, link["token"]!, Password)).Id,
            name,
            role
        );
    }
}
