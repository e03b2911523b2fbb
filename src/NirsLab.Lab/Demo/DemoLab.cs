using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Rigs;

namespace NirsLab.Lab.Demo;

/// <summary>
/// A lab to try things in. Its accounts have no passwords: they sign in by links that last until the server stops.
/// </summary>
public sealed class DemoLab(LabFolder folder, ProtocolService protocols, AcquisitionService acquisition)
{
    public const string SignInRoute = "/demo";

    private const string MarkerFile = "demo.txt";
    private const string SampleProtocol = "left-right-hand";
    private const double SampleSpeed = 1000;

    private readonly Dictionary<Role, string> _keys = Enum.GetValues<Role>()
        .ToDictionary(role => role, _ => Secret.Create());

    /// <summary>
    /// Prepares and returns the folder for a demo. If the folder that was asked for holds a real lab, the demo goes in
    /// a subfolder, which shares nothing with that lab.
    /// </summary>
    public static async Task<LabFolder> ChooseFolderAsync(LabFolder asked)
    {
        if (asked.HoldsData && !IsDemo(asked))
        {
            return await ChooseFolderAsync(new LabFolder(Path.Combine(asked.Root, "demo")));
        }

        await asked.PrepareAsync();
        const string Explanation = "This is a NirsLab demo lab. Delete the folder to start afresh.\n";
        await File.WriteAllTextAsync(Path.Combine(asked.Root, MarkerFile), Explanation);
        return asked;
    }

    public static bool IsDemo(LabFolder folder) => File.Exists(Path.Combine(folder.Root, MarkerFile));

    /// <summary>Returns the name of the user whom a link's key signs in, or null for a wrong key.</summary>
    public string? UserNameFor(string? key)
    {
        foreach (var (role, roleKey) in _keys)
        {
            if (Secret.Matches(roleKey, key))
            {
                return NameOf(role);
            }
        }

        return null;
    }

    /// <summary>Fills the lab on first use, and returns the console's lines that invite people in.</summary>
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

    private static LabUser NewUser(Role role) =>
        new()
        {
            UserName = NameOf(role),
            NormalizedUserName = NameOf(role).ToUpperInvariant(),
            Role = role,
        };

    private static Subject NewSubject(Study study, string code, int birthYear, Sex sex, Handedness handedness) =>
        new()
        {
            Study = study,
            Code = code,
            BirthYear = birthYear,
            Sex = sex,
            Handedness = handedness,
            ConsentDate = DateOnly.FromDateTime(DateTime.UtcNow),
        };

    private async Task FillAsync(CatalogContext catalog)
    {
        var study = new Study
        {
            Name = "Hand movement demo",
            Description = "Simulated subjects move their left or right hand on cue.",
        };
        study.Members.AddRange(_keys.Keys.Select(NewUser));
        Subject[] subjects =
        [
            NewSubject(study, "SIM-01", 1998, Sex.Female, Handedness.Right),
            NewSubject(study, "SIM-02", 1987, Sex.Male, Handedness.Left),
            NewSubject(study, "SIM-03", 2002, Sex.Other, Handedness.Right),
        ];
        var builtInProtocols = SavedProtocol.BuiltInsFor(study, DateTime.UtcNow).ToList();
        var rig = new Rig { Name = "Simulated rig" };
        rig.SetDevices([new SimulatorSettings()]);

        catalog.Subjects.AddRange(subjects);
        catalog.Protocols.AddRange(builtInProtocols);
        catalog.Rigs.Add(rig);
        await catalog.SaveChangesAsync();

        var user = study.Members.Single(member => member.Role == Role.Operator);
        var protocol = builtInProtocols.Single(saved => saved.Name == SampleProtocol);
        await RecordSampleSessionAsync(new Caller(user.Id, user.UserName!, user.Role), protocol, subjects[0]);
    }

    private async Task RecordSampleSessionAsync(Caller caller, SavedProtocol protocol, Subject subject)
    {
        var frozen = await protocols.FreezeForSessionAsync(caller, protocol.Id, subject);
        var plan = new LiveSessionPlan([new SimulatorSettings()], caller.AsLiveSessionOperator())
        {
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            Protocol = frozen.Design,
            SavedAs = (frozen.Saved.Id, frozen.Saved.Version),
            Participant = frozen.Participant,
            Seed = 1,
            Speed = SampleSpeed,
        };
        var live = await acquisition.RecordAsync(plan);
        await live.Completion;
    }
}
