using System.Web;
using Microsoft.Extensions.DependencyInjection;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Access;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Support.Lab;

/// <summary>
/// A data folder with four users and one study, subject and rig. It is made once and copied for each test, since
/// migrating a catalog and hashing passwords would take most of a short test's time.
/// </summary>
internal sealed class LabTemplate
{
    private static readonly Lazy<Task<LabTemplate>> Shared = new(CreateAsync);

    private static readonly TempFolder Temp = new();

    private LabTemplate()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Temp.Dispose();
    }

    public Caller Administrator { get; private set; } = null!;

    public Caller Operator { get; private set; } = null!;

    public Caller Supervisor { get; private set; } = null!;

    public Caller Outsider { get; private set; } = null!;

    public int StudyId { get; private set; }

    public int SubjectId { get; private set; }

    public int RigId { get; private set; }

    private static string Root => Temp.PathOf("lab");

    public static Task<LabTemplate> GetAsync() => Shared.Value;

    public static void CopyTo(string root)
    {
        foreach (var folder in Directory.GetDirectories(Root, "*", SearchOption.AllDirectories).Prepend(Root))
        {
            var copy = Directory.CreateDirectory(Path.Combine(root, Path.GetRelativePath(Root, folder)));
            if (!OperatingSystem.IsWindows())
            {
                copy.UnixFileMode = File.GetUnixFileMode(folder);
            }

            foreach (var file in new DirectoryInfo(folder).GetFiles())
            {
                file.CopyTo(Path.Combine(copy.FullName, file.Name));
            }
        }
    }

    private static async Task<LabTemplate> CreateAsync()
    {
        var template = new LabTemplate();
        var folder = new LabFolder(Root);
        await folder.PrepareAsync();
        await using var app = WebApp.Build(ServerOptions.From(folder, TestLab.AnyFreePort, isDemo: false));
        await template.FurnishAsync(app.Services);
        return template;
    }

    private async Task FurnishAsync(IServiceProvider services)
    {
        await services.GetRequiredService<MontageService>().AddBuiltInsToAnEmptyLabAsync();

        var accounts = services.GetRequiredService<AccountService>();
        var administrator = await accounts.CreateAdministratorAsync("admin", TestLab.Password);
        Administrator = new Caller(administrator.Id, "admin", Role.Administrator);
        Operator = await AddUserAsync(accounts, "operator", Role.Operator);
        Supervisor = await AddUserAsync(accounts, "supervisor", Role.Supervisor);
        Outsider = await AddUserAsync(accounts, "outsider", Role.Operator);

        StudyId = await services
            .GetRequiredService<StudyService>()
            .SaveAsync(Operator, 0, "Study", "", [Operator.Id, Supervisor.Id]);
        var subject = new Subject
        {
            StudyId = StudyId,
            Code = "P-01",
            ConsentDate = new DateOnly(2020, 1, 1),
        };
        SubjectId = await services.GetRequiredService<SubjectService>().SaveAsync(Operator, subject);
        RigId = await services
            .GetRequiredService<RigService>()
            .SaveAsync(Operator, 0, "Rig", "", [new SimulatorSettings()]);
    }

    private async Task<Caller> AddUserAsync(AccountService accounts, string name, Role role)
    {
        var link = await accounts.InviteAsync(Administrator, name, role);
        var query = HttpUtility.ParseQueryString(link.Split('?')[1]);
        var user = await accounts.SetPasswordAsync(query["user"]!, query["token"]!, TestLab.Password);
        return new Caller(user.Id, name, role);
    }
}
