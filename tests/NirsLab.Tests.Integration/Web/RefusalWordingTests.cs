using System.Net;
using System.Text;
using NirsLab.Formats;
using NirsLab.Lab.Live;
using NirsLab.Protocols.Files;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the words and the limits with which verbs and routes refuse bad input.</summary>
public sealed class RefusalWordingTests
{
    [Fact]
    public async Task The_api_refuses_bad_bodies_and_parameters_in_its_own_words()
    {
        await using var lab = await TestLab.StartAsync();
        using var client = lab.Client(await lab.SignInAsync(lab.Operator));
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        string[] bodies =
        [
            "",
            "null",
            "[]",
            "{}",
            "{",
            "7",
            """{"label":null}""",
            """{"label":1}""",
            """{"label":"\ud800"}""",
            """{"label":"a","duration":"long"}""",
            """{"label":"a","duration":1e999}""",
            """{"code":[]}""",
        ];
        var responses = new List<HttpResponseMessage>();
        foreach (var body in bodies)
        {
            using var content = new StringContent(body, Encoding.UTF8, "application/json");
            responses.Add(await client.PostAsync($"/api/v1/sessions/{live.SessionId}/markers", content));
            responses.Add(await client.PostAsync("/screen/pair", content));
        }

        foreach (var query in new[] { "review=1", "review=approved,flagged", "study=a", "study=", "from=0" })
        {
            responses.Add(await client.GetAsync($"/api/v1/sessions?{query}"));
        }

        responses.Add(await client.PutAsync($"/api/v1/imports/{Guid.NewGuid()}", content: null));
        foreach (var response in responses)
        {
            var problem = await response.Content.ReadAsStringAsync();
            Assert.True(response.StatusCode == HttpStatusCode.BadRequest, $"{response.RequestMessage}: {problem}");
            PlainWording.Require(problem);
        }
    }

    [Theory]
    [InlineData("", "It is a folder")]
    [InlineData("missing/file.json", "It does not exist")]
    public async Task A_pipeline_or_protocol_that_cannot_be_opened_is_refused_with_the_cause(string name, string cause)
    {
        using var temp = new TempFolder();
        var recording = await SimulatedFile.WriteAsync(temp.PathOf("in.snirf"), seconds: 5);

        var result = await Cli.RunAsync("process", recording, temp.PathOf("out.csv"), "--pipeline", temp.PathOf(name));

        Assert.Contains(cause, result.Errors);
        Assert.Contains(cause, Assert.Throws<InputException>(() => ProtocolFile.Read(temp.PathOf(name))).Message);
    }

    [Fact]
    public async Task The_glm_verb_refuses_too_many_labels_and_a_report_says_how_many_it_fitted()
    {
        await using var lab = await TestLab.StartAsync();
        var recording = await SimulatedFile.RecordAsync(seconds: 320);
        recording = recording with
        {
            Markers = [.. Enumerable.Range(0, 60).Select(trial => new Marker(5 * trial, 2, $"t{trial}"))],
        };
        var path = lab.Temp.PathOf("labels.snirf");
        RecordingFiles.Write(recording, path);
        using var client = lab.Client(await lab.SignInAsync(lab.Operator));

        var result = await Cli.RunAsync("glm", path);
        var report = await client.GetStringAsync($"/api/v1/sessions/{await lab.ImportAsync(recording)}/report");

        Assert.Contains("60 different labels, and the most is 50", result.Errors);
        Assert.Contains("Only the 24 commonest of 60 labels", report);
    }
}
