using System.Net;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Rigs;

namespace NirsLab.Web.Hosting;

/// <summary>A lab to try things in. Its accounts have no passwords: they sign in by links that last until the server stops.</summary>
internal sealed class DemoLab(LabFolder folder, ProtocolService protocols, AcquisitionService acquisition)
{
    public const string SignInRoute = "/demo";
    private const string MarkerFile = "demo.txt";

    private readonly Dictionary<Role, string> _keys = Enum.GetValues<Role>()
        .ToDictionary(role => role, _ => Secret.Create());

    /// <summary>The folder itself if it is new or a demo's; inside a real lab's folder, a subfolder that shares nothing with it.</summary>
    public static async Task<LabFolder> ChooseFolderAsync(LabFolder asked)
    {
        if (asked.HoldsData && !IsDemo(asked))
        {
            return await ChooseFolderAsync(new LabFolder(Path.Combine(asked.Root, "demo")));
        }

        await asked.PrepareAsync();
        await File.WriteAllTextAsync(
            Path.Combine(asked.Root, MarkerFile),
            "This is a NirsLab demo lab. Delete the folder to start afresh.\n"
        );
        return asked;
    }

    public static bool IsDemo(LabFolder folder) => File.Exists(Path.Combine(folder.Root, MarkerFile));

    public static async Task<IResult> SignInAsync(
        string? key,
        HttpContext http,
        DemoLab demo,
        SignInManager<LabUser> signIn
    )
    {
        var role = demo
            ._keys.Where(entry => Secret.Matches(entry.Value, key))
            .Select(entry => (Role?)entry.Key)
            .SingleOrDefault();
        if (
            role is null
            || http.Connection.RemoteIpAddress is not { } remote
            || !IPAddress.IsLoopback(remote)
            || await signIn.UserManager.FindByNameAsync(NameOf(role.Value)) is not { } user
        )
        {
            return Results.LocalRedirect("/signin");
        }

        await signIn.SignInAsync(user, isPersistent: false);
        return Results.LocalRedirect("/");
    }

    /// <summary>Fills the lab on first use, and returns the lines that invite people in.</summary>
    public async Task<IReadOnlyList<string>> OpenAsync(Uri address)
    {
        await using var catalog = folder.OpenCatalog();
        if (!await catalog.Users.AnyAsync())
        {
            await FillAsync(catalog);
        }

        return
        [
            "Open the demo lab:",
            $"  {Link(Role.Operator)}",
            "In another browser or a private window, watch as a supervisor:",
            $"  {Link(Role.Supervisor)}",
            "Or manage accounts as the administrator:",
            $"  {Link(Role.Administrator)}",
            "",
        ];

        Uri Link(Role role) => new(address, $"{SignInRoute}?key={_keys[role]}");
    }

    private static string NameOf(Role role) => $"demo-{role.ToString().ToLowerInvariant()}";

    private async Task FillAsync(CatalogContext catalog)
    {
        var study = new Study
        {
            Name = "Hand movement demo",
            Description = "Simulated subjects move their left or right hand on cue.",
        };
        study.Members.AddRange(
            _keys.Keys.Select(role => new LabUser
            {
                UserName = NameOf(role),
                NormalizedUserName = NameOf(role).ToUpperInvariant(),
                Role = role,
            })
        );
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        Subject[] subjects =
        [
            new()
            {
                Study = study,
                Code = "SIM-01",
                BirthYear = 1998,
                Sex = Sex.Female,
                Handedness = Handedness.Right,
                ConsentDate = today,
            },
            new()
            {
                Study = study,
                Code = "SIM-02",
                BirthYear = 1987,
                Sex = Sex.Male,
                Handedness = Handedness.Left,
                ConsentDate = today,
            },
            new()
            {
                Study = study,
                Code = "SIM-03",
                BirthYear = 2002,
                Sex = Sex.Other,
                Handedness = Handedness.Right,
                ConsentDate = today,
            },
        ];
        catalog.Subjects.AddRange(subjects);
        catalog.Protocols.AddRange(SavedProtocol.BuiltInsFor(study, DateTime.UtcNow));
        catalog.Rigs.Add(new Rig { Name = "Simulated rig" }.WithDevices([new SimulatorSettings()]));
        await catalog.SaveChangesAsync();

        var caller = new Caller(
            study.Members.Single(user => user.Role == Role.Operator).Id,
            NameOf(Role.Operator),
            Role.Operator
        );
        var use = await protocols.UseAsync(
            caller,
            catalog.Protocols.Local.Single(saved => saved.Name == "left-right-hand").Id,
            subjects[0]
        );
        var run = await acquisition.RecordAsync(
            new RunPlan([new SimulatorSettings()], caller.AsOperator())
            {
                StudyId = study.Id,
                SubjectId = subjects[0].Id,
                Protocol = use.Design,
                SavedAs = (use.Saved.Id, use.Saved.Version),
                Participant = use.Participant,
                Seed = 1,
                Speed = 1000,
            }
        );
        await run.Completion;
    }
}
