using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using NirsLab.Formats;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Api;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the assets and the routes that list and download sessions.</summary>
public sealed class RouteTests
{
    [Fact]
    public async Task Anonymous_callers_get_the_health_check_and_assets_with_their_bodies()
    {
        await using var lab = await TestLab.StartEmptyAsync();
        using var client = lab.Client();

        Assert.Equal("ok", await client.GetStringAsync("/healthz"));

        // A misconfigured host serves these with status 200 and no body.
        var assets = new[]
        {
            "css/app.css",
            "js/screen/main.js",
            "lib/signalr/signalr.min.js",
            "_framework/blazor.web.js",
            "_content/MudBlazor/MudBlazor.min.css",
        };
        foreach (var asset in assets)
        {
            var body = await client.GetStringAsync(asset);
            Assert.True(body.Length > 1000, asset);
        }
    }

    [Fact]
    public async Task Only_members_list_and_download_a_session()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.RecordAsync();
        using var member = lab.Client(await lab.SignInAsync(lab.Supervisor));

        var sessions = await member.GetFromJsonAsync<JsonElement[]>("/api/v1/sessions");
        var listed = Assert.Single(sessions!);
        using var download = await member.GetAsync(ApiRoutes.ExportUrl(id));
        await File.WriteAllBytesAsync(lab.Temp.PathOf("a.snirf"), await download.Content.ReadAsByteArrayAsync());

        Assert.Equal(
            (id, "completed"),
            (listed.GetProperty("id").GetString(), listed.GetProperty("state").GetString())
        );
        Assert.Equal($"P-01_{id}.snirf", download.Content.Headers.ContentDisposition!.FileName);
        Assert.Equal(
            listed.GetProperty("seconds").GetDouble(),
            RecordingFiles.Read(lab.Temp.PathOf("a.snirf")).Main.EndSeconds,
            1e-6
        );
        var badFormat = await member.GetAsync($"/api/v1/sessions/{id}/export?format=../x");
        Assert.Equal(HttpStatusCode.BadRequest, badFormat.StatusCode);
        foreach (var stranger in new[] { lab.Outsider, lab.Administrator })
        {
            using var client = lab.Client(await lab.SignInAsync(stranger));
            Assert.Equal("[]", await client.GetStringAsync("/api/v1/sessions"));
            var refused = await client.GetAsync(ApiRoutes.ExportUrl(id));
            Assert.Equal(HttpStatusCode.NotFound, refused.StatusCode);
        }

        await Wait.UntilAsync(() =>
            Directory.GetFileSystemEntries(Path.Combine(lab.Get<LabFolder>().Root, "scratch")).Length == 0
        );
    }
}
