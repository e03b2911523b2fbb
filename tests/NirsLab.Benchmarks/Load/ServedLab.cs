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

/// <summary>A lab that is furnished in this process, and then served by one that does nothing else.</summary>
internal sealed class ServedLab : IDisposable
{
    public const string OperatorName = "operator";
    private const string AnyPort = "http://127.0.0.1:0",
        Listening = "NirsLab is listening on ";

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("nirslab-benchmark-");
    private readonly List<(int Id, string Subject)> _rigs = [];
    private ProductProcess? _server;

    public ServedLab() => Folder = new LabFolder(_scratch.FullName);

    public LabFolder Folder { get; }

    public string Password { get; } = Guid.NewGuid().ToString();

    public IReadOnlyList<(int Id, string Subject)> Rigs => _rigs;

    public ProductProcess Server => _server ?? throw new InvalidOperationException("The lab has not been started.");

    public Uri Address => new(Server.Said(Listening)![Listening.Length..].Split(' ')[0]);

    /// <param name="rigs">Each one's instruments. It gets a subject of its own.</param>
    /// <param name="furnish">Adds more to the study, whose id it is given.</param>
    public async Task StartAsync(
        IReadOnlyList<Sender[]> rigs,
        Func<IServiceProvider, Caller, int, Task>? furnish = null
    )
    {
        await using (var workshop = await LabServer.StartAsync(ServerOptions.From(Folder, AnyPort, isDemo: false)))
        {
            var services = workshop.Services;
            var caller = await AddOperatorAsync(services.GetRequiredService<AccountService>());
            var studyId = await services
                .GetRequiredService<StudyService>()
                .SaveAsync(caller, 0, "Study", "", [caller.Id]);
            foreach (var senders in rigs)
            {
                var code = $"P-{_rigs.Count + 1:00}";
                await services
                    .GetRequiredService<SubjectService>()
                    .SaveAsync(
                        caller,
                        new Subject
                        {
                            StudyId = studyId,
                            Code = code,
                            ConsentDate = new DateOnly(2020, 1, 1),
                        }
                    );
                _rigs.Add(
                    (
                        await services
                            .GetRequiredService<RigService>()
                            .SaveAsync(
                                caller,
                                0,
                                $"Rig {_rigs.Count + 1}",
                                "",
                                [.. senders.Select(sender => new LslSettings(sender.Name))]
                            ),
                        code
                    )
                );
            }

            await (furnish?.Invoke(services, caller, studyId) ?? Task.CompletedTask);
        }

        _server = new ProductProcess("--data", Folder.Root, "--urls", AnyPort);
        await _server.WaitUntilAsync(() => _server.Said(Listening) is not null);
    }

    public void Dispose()
    {
        _server?.Dispose();
        _scratch.Delete(recursive: true);
    }

    private async Task<Caller> AddOperatorAsync(AccountService accounts)
    {
        var administrator = await accounts.CreateAdministratorAsync("admin", Password);
        var invitation = await accounts.InviteAsync(
            new Caller(administrator.Id, "admin", Role.Administrator),
            OperatorName,
            Role.Operator
        );
        var link = System.Web.HttpUtility.ParseQueryString(new Uri(new Uri(AnyPort), invitation).Query);
        return new Caller(
            (await accounts.SetPasswordAsync(link["user"]!, link["token"]!, Password)).Id,
            OperatorName,
            Role.Operator
        );
    }
}
