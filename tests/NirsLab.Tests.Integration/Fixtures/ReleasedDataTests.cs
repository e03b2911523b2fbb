using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Fixtures;

/// <summary>Each folder under Released was written by the version that it is named after, and never changes.</summary>
public sealed class ReleasedDataTests
{
    private const string ContentsFile = "contents.json";
    private static readonly string Released = Path.Combine(AppContext.BaseDirectory, "Fixtures", "Released");

    public static TheoryData<string> Versions =>
        [.. Directory.GetDirectories(Released).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_released_versions_folder_opens_whole(string version)
    {
        await using var lab = await TestLab.StartEmptyAsync(root =>
            SampleLab.Copy(Path.Combine(Released, version), root)
        );
        var json = await File.ReadAllTextAsync(Path.Combine(Released, version, ContentsFile));
        var stored = JsonNode.Parse(json);

        var contents = await LabContents.ReadAsync(lab.Get<LabFolder>());
        Assert.Empty(LabContents.Losses(stored, contents));
        await AssertUsableAsync(lab);
    }

    [Fact]
    public async Task This_version_writes_a_folder_that_could_be_kept_the_same_way()
    {
        using var temp = new TempFolder();
        var target = Environment.GetEnvironmentVariable("NIRSLAB_NEW_FIXTURE") ?? temp.Root;

        await SampleLab.WriteAsync(target);

        await using var lab = await TestLab.StartEmptyAsync(root => SampleLab.Copy(target, root));
        var contents = await LabContents.ReadAsync(lab.Get<LabFolder>());
        await File.WriteAllTextAsync(Path.Combine(target, ContentsFile), contents.ToJsonString());
        await AssertUsableAsync(lab);
        var changed = contents.DeepClone();
        changed["sessions"]![0]!["streams"]![0]!["values"] = "other";
        Assert.Equal(["$.sessions[0].streams[0].values"], LabContents.Losses(contents, changed));
    }

    private static async Task AssertUsableAsync(TestLab lab)
    {
        var cookies = new CookieContainer();
        await lab.SubmitAsync("/signin", "supervisor", TestLab.Password, cookies);
        using var client = lab.Client(cookies);
        var sessions = (await client.GetFromJsonAsync<JsonElement[]>("/api/v1/sessions"))!;

        Assert.Equal(
            ["completed", "completed", "interrupted"],
            sessions.Select(session => session.GetProperty("state").GetString()).Order()
        );
        foreach (var id in sessions.Select(session => session.GetProperty("id").GetString()))
        {
            Assert.StartsWith("time,S1_D", await client.GetStringAsync($"/api/v1/sessions/{id}/export?format=csv"));
            Assert.Contains("P-01", await client.GetStringAsync($"/api/v1/sessions/{id}/report"));
        }
    }
}
