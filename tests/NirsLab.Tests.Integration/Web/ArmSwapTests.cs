using System.IO.Compression;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Bunit;
using Microsoft.AspNetCore.Components;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Storage;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Charts;
using NirsLab.Web.Shell;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Swaps the arms of a blinded study, and checks that nothing changes in what an operator can see.</summary>
public sealed partial class ArmSwapTests
{
    private static readonly string[] SessionRoutes = ["", "/events", "/feedback", "/report", "/export?format=csv"];

    [Fact]
    public async Task An_operator_sees_the_same_whichever_subjects_are_in_the_sham_arm()
    {
        await using var lab = await TestLab.StartAsync();
        var pilot = await RecordAsync(lab, lab.SubjectId, await ProtocolAsync(lab, ShamKind.None));
        var protocolId = await ProtocolAsync(lab, ShamKind.Replay);
        var runs = new List<Run>();
        foreach (var code in new[] { "P-02", "P-03", "P-04" })
        {
            runs.Add(await RecordAsync(lab, await lab.AddSubjectAsync(code), protocolId));
        }

        await using (var catalog = lab.Get<LabFolder>().OpenCatalog())
        {
            catalog.Studies.Single().IsBlinded = true;
            await catalog.SaveChangesAsync();
        }

        // The last session replays whichever of the two before it was in the real arm.
        await SetArmsAsync(lab, (runs[0], false, pilot), (runs[1], true, runs[0]), (runs[2], true, runs[0]));
        var before = await AllThatIsSeenAsync(lab, runs);
        await SetArmsAsync(lab, (runs[0], true, pilot), (runs[1], false, pilot), (runs[2], false, runs[1]));
        var after = await AllThatIsSeenAsync(lab, runs);

        Assert.All(before, seen => Assert.Equal(seen.Value, after[seen.Key]));
        Assert.Contains("This study is blinded", before[$"/sessions/{runs[0].SessionId}"]);
        var entries = await lab.Get<AuditService>().ListAsync(lab.Operator);
        Assert.DoesNotContain(entries, entry => ArmWord().IsMatch(entry.What!));

        // The swap does show once the study is unblinded, so the comparison above was not an empty one.
        await lab.Get<ArmService>().UnblindAsync(lab.Supervisor, lab.StudyId, "Data lock");
        Assert.Contains("Sham arm", await ReadPageAsync(lab, $"/sessions/{runs[0].SessionId}", "Feedback"));
        var results = await lab.Get<StudyResultsService>().GetAsync(lab.Operator, lab.StudyId);
        Assert.Equal([true, false, false], runs.Select(run => results.ShamBySession[run.SessionId]));
    }

    [Fact]
    public async Task The_arms_are_compared_by_what_each_session_ran_wherever_it_is_filed()
    {
        await using var lab = await TestLab.StartAsync();
        var pilot = await RecordAsync(lab, lab.SubjectId, await ProtocolAsync(lab, ShamKind.None));
        var protocolId = await ProtocolAsync(lab, ShamKind.Replay);
        var real = await RecordAsync(lab, lab.SubjectId, protocolId);
        var sham = await RecordAsync(lab, await lab.AddSubjectAsync("P-02"), protocolId);
        await SetArmsAsync(lab, (real, false, pilot), (sham, true, pilot));

        var refiled = await RefileAsync(await lab.AddSubjectAsync("P-03"));
        var mixed = await RefileAsync(real.SubjectId);

        Assert.Equal(real.SessionId, Assert.Single(refiled.Real.Sessions).Key.Id);
        Assert.Equal("P-03", Assert.Single(refiled.Sham.Sessions).Key.Subject);
        Assert.Equal(("P-01", 0), (Assert.Single(mixed.InBothArms), mixed.Real.Sessions.Count));

        async Task<ArmGroups> RefileAsync(int subjectId)
        {
            await using var catalog = lab.Get<LabFolder>().OpenCatalog();
            catalog.Sessions.Single(session => session.Id == sham.SessionId).SubjectId = subjectId;
            await catalog.SaveChangesAsync();
            var service = lab.Get<StudyResultsService>();
            var study = await service.GetAsync(lab.Operator, lab.StudyId);
            return ArmGroups.Of(service.Average(study, "Trial", _ => { }, default), study.ShamBySession)!;
        }
    }

    private static async Task<int> ProtocolAsync(TestLab lab, ShamKind sham)
    {
        var design = BuiltInProtocols.Named("demo") with
        {
            Name = sham == ShamKind.None ? "Pilot" : "Trial",
            Blocks = [new("", 1, [new RestStep(20), new TrialsStep(["left", "right"], 1, 5, 20, 20)])],
            Feedback = new(FeedbackDisplay.Circles) { Sham = sham },
        };
        return (await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, design, [])).Id;
    }

    private static async Task<Run> RecordAsync(TestLab lab, int subjectId, int protocolId)
    {
        var setup = lab.Setup with { SubjectId = subjectId, ProtocolId = protocolId, Speed = 200, Seed = subjectId };
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, setup);
        await live.Completion.WaitAsync(Wait.Limit);
        return new Run(subjectId, live.SessionId!);
    }

    /// <summary>
    /// Rewrites all that depends on the arms, and restarts the server so that nothing cached remains.
    /// </summary>
    private static async Task SetArmsAsync(TestLab lab, params (Run Run, bool IsSham, Run Donor)[] arms)
    {
        var folder = lab.Get<LabFolder>();
        await using var catalog = folder.OpenCatalog();
        foreach (var (run, isSham, donor) in arms)
        {
            catalog.Allocations.Single(arm => arm.SubjectId == run.SubjectId).IsSham = isSham;
            var path = Path.Combine(folder.SessionsFolder, $"{run.SessionId}.db");
            await using var file = SessionFile.Connect(path, SqliteOpenMode.ReadWrite);
            await using var command = file.CreateCommand();
            command.CommandText = """
                UPDATE session SET header = json_set(
                    header,
                    '$.feedback.isSham', json(iif($isSham, 'true', 'false')),
                    '$.feedback.yokedSessionId', $donor);
                UPDATE feedback SET body = json_set(body, '$.shown', json(iif($isSham, '[3]', body -> '$.true')));
                """;
            command.Parameters.AddWithValue("$isSham", isSham);
            command.Parameters.AddWithValue("$donor", donor.SessionId);
            await command.ExecuteNonQueryAsync();
        }

        await catalog.SaveChangesAsync();
        await lab.RestartAsync();
    }

    private static async Task<Dictionary<string, string>> AllThatIsSeenAsync(TestLab lab, List<Run> runs)
    {
        var seen = new Dictionary<string, string>();
        using var client = lab.Client(await lab.SignInAsync(lab.Operator));
        var routes = SessionRoutes.Select(route => $"/sessions/{runs[0].SessionId}{route}");
        foreach (var route in routes.Concat(["/sessions", $"/studies/{lab.StudyId}/subjects"]))
        {
            using var response = await client.GetAsync($"/api/v1{route}");
            seen[$"GET {route}"] = TraceId().Replace(await response.Content.ReadAsStringAsync(), "");
        }

        await using var dataset = new ZipArchive(await client.GetStreamAsync($"/api/v1/studies/{lab.StudyId}/bids"));
        foreach (var entry in dataset.Entries)
        {
            await using var content = await entry.OpenAsync();
            seen[entry.FullName] = Convert.ToHexString(await SHA256.HashDataAsync(content));
        }

        (string Path, string LastToLoad)[] pages =
        [
            ("/sessions", "P-04"),
            ("/subjects", "P-04"),
            ("/studies", "Holds"),
            ($"/studies/{lab.StudyId}", "P-04"),
            ($"/sessions/{runs[0].SessionId}", "Feedback"),
        ];
        foreach (var (path, lastToLoad) in pages)
        {
            seen[path] = await ReadPageAsync(lab, path, lastToLoad);
        }

        foreach (var subjectId in runs.Select(run => run.SubjectId).Append(lab.SubjectId))
        {
            var erasure = await lab.Get<WithdrawalService>().ListAsync(lab.Operator, subjectId);
            seen[$"Withdraw {subjectId}"] = string.Join(' ', erasure.Influenced.Select(session => session.Id));
        }

        return seen;
    }

    private static async Task<string> ReadPageAsync(TestLab lab, string path, string expected)
    {
        await using var context = new BunitContext();
        context.JSInterop.Mode = JSRuntimeMode.Loose;
        context.Services.AddMudServices().AddLogging();
        context.ComponentFactories.AddStub<Chart>();
        context.Services.AddFallbackServiceProvider(lab.Services);
        context
            .AddAuthorization()
            .SetAuthorized("operator")
            .SetClaims(new Claim(ClaimTypes.NameIdentifier, lab.Operator.Id));
        context.SetRendererInfo(new("Server", isInteractive: true));
        context.Services.GetRequiredService<NavigationManager>().NavigateTo(path);
        var page = context.Render<Routes>();

        // A page loads in parts, so it is read once nothing is working and it has stopped changing.
        var text = "";
        var steadyReadings = 0;
        bool HasSettled()
        {
            var earlier = text;
            text = string.Concat(page.FindAll("main").Select(main => main.TextContent));
            var isLoaded =
                text.Contains(expected, StringComparison.Ordinal) && page.FindAll("[data-testid=working]").Count == 0;
            steadyReadings = isLoaded && text == earlier ? steadyReadings + 1 : 0;
            return steadyReadings >= 10;
        }

        await Wait.UntilAsync(() => page.InvokeAsync(HasSettled), $"{path} has loaded");
        return text;
    }

    [GeneratedRegex(@"\b(sham|real)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ArmWord();

    // Each refusal has a trace id of its own.
    [GeneratedRegex(@"""traceId"":""[^""]*""")]
    private static partial Regex TraceId();

    private sealed record Run(int SubjectId, string SessionId);
}
