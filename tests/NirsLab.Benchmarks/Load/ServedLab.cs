using Microsoft.Extensions.DependencyInjection;
using NirsLab.Devices.Lsl;
using NirsLab.Lab.Access;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks.Load;

/// <summary>Sets up a lab in this process, and then serves it from a process that does nothing else.</summary>
internal sealed class ServedLab : IDisposable
{
    public const string OperatorName = "operator";
    private const string AnyPort = "http://127.0.0.1:0";
    private const string Listening = "NirsLab is listening on ";

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("nirslab-benchmark-");
    private readonly List<(int Id, string Subject)> _rigs = [];
    private ProductProcess? _server;

    public ServedLab() => Folder = new LabFolder(_scratch.FullName);

    public LabFolder Folder { get; }

    public string Password { get; } = Guid.NewGuid().ToString();

    public IReadOnlyList<(int Id, string Subject)> Rigs => _rigs;

    public ProductProcess Server => _server ?? throw new InvalidOperationException("The lab has not been started.");

    public Uri Address => new(Server.FindLine(Listening)![Listening.Length..].Split(' ')[0]);

    /// <param name="rigs">The instruments of each rig. Every rig gets a separate subject.</param>
    /// <param name="furnish">Adds more to the study, whose id it is given.</param>
    public async Task StartAsync(
        IReadOnlyList<Sender[]> rigs,
        Func<IServiceProvider, Caller, int, Task>? furnish = null
    )
    {
        await using (var setupServer = await LabServer.StartAsync(ServerOptions.From(Folder, AnyPort, isDemo: false)))
        {
            var services = setupServer.Services;
            var caller = await AddOperatorAsync(services.GetRequiredService<AccountService>());
            var studies = services.GetRequiredService<StudyService>();
            var studyId = await studies.SaveAsync(caller, 0, "Study", "", [caller.Id]);
            foreach (var senders in rigs)
            {
                await AddRigAndSubjectAsync(services, caller, studyId, senders);
            }

            if (furnish is not null)
            {
                await furnish(services, caller, studyId);
            }
        }

        _server = ProductProcess.Start("--data", Folder.Root, "--urls", AnyPort);
        await _server.WaitUntilAsync(() => _server.FindLine(Listening) is not null);
    }

    public void Dispose()
    {
        _server?.Dispose();
        _scratch.Delete(recursive: true);
    }

    private async Task<Caller> AddOperatorAsync(AccountService accounts)
    {
        var administrator = await accounts.CreateAdministratorAsync("admin", Password);
        var inviter = new Caller(administrator.Id, "admin", Role.Administrator);
        var invitation = await accounts.InviteAsync(inviter, OperatorName, Role.Operator);
        var link = new Uri(new Uri(AnyPort), invitation);
        var query = System.Web.HttpUtility.ParseQueryString(link.Query);
        var user = await accounts.SetPasswordAsync(query["user"]!, query["token"]!, Password);
        return new Caller(user.Id, OperatorName, Role.Operator);
    }

    private async Task AddRigAndSubjectAsync(IServiceProvider services, Caller caller, int studyId, Sender[] senders)
    {
        var number = _rigs.Count + 1;
        var code = $"P-{number:00}";
        var subject = new Subject
        {
            StudyId = studyId,
            Code = code,
            ConsentDate = new DateOnly(2020, 1, 1),
        };
        await services.GetRequiredService<SubjectService>().SaveAsync(caller, subject);

        var devices = senders.Select(sender => new LslSettings(sender.Name));
        var rigs = services.GetRequiredService<RigService>();
        var rigId = await rigs.SaveAsync(caller, 0, $"Rig {number}", "", [.. devices]);
        _rigs.Add((rigId, code));
    }
}
