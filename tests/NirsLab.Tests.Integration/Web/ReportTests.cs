using System.Net;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Live;
using NirsLab.Lab.Review;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Reports;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks a session's HTML report.</summary>
public sealed class ReportTests
{
    private static readonly Task<Recording> Hybrid = SimulatedFile.RecordAsync(
        new SimulatorSettings { Eeg = true },
        180
    );

    [Theory]
    [InlineData(
        "whole",
        "over 5 trials|mu power changes by −|left side: HbO (-|No motion correction was applied|pathlength "
            + "factor of 6|Benjamini-Hochberg"
    )]
    [InlineData("no markers", "has no markers|Mean of the long pairs|Spectrum at")]
    [InlineData("one trial", "1 trial|Block average|has one trial, so its estimate includes")]
    [InlineData("only EEG", "no fNIRS signal|mu power changes by −")]
    [InlineData("only bad channels", "Every fNIRS channel is bad|rejected (28)")]
    [InlineData("abrupt end", "No trial of “tap” is whole")]
    public async Task A_report_shows_what_it_can_and_says_why_not_the_rest(string kind, string phrases)
    {
        var whole = await Hybrid;
        var light = whole.Main;
        var cut = whole.Main.Samples.CountBefore(27);
        var ones = Array.ConvertAll(light.Samples.Values, _ => 1.0);
        var flat = new SampleBlock(light.TimesSeconds, ones, light.Info.Channels.Count);
        var recording = kind switch
        {
            "no markers" => whole with { Markers = [] },
            "one trial" => whole with { Markers = [whole.Markers[0]] },
            "only EEG" => whole with
            {
                Streams = [.. whole.Streams.Where(stream => stream.Info.Kind == StreamKind.Eeg)],
            },
            "only bad channels" => whole with { Streams = [new RecordedStream(light.Info, flat)] },
            "abrupt end" => whole with
            {
                Streams = [new RecordedStream(light.Info, light.Samples.Slice(0, cut))],
                Markers = [whole.Markers[0]],
            },
            _ => whole,
        };

        await using var lab = await TestLab.OpenWithoutServerAsync();
        var html = await lab.Get<ReportWriter>().WriteAsync("file", recording, PipelineDesign.Review, default);
        var text = WebUtility.HtmlDecode(html);
        Assert.All(phrases.Split('|'), phrase =>
            Assert.True(text.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {WithoutTags(text)}")
        );
        Assert.DoesNotMatch(@"\bNaN\b|∞|Infinity", WithoutTags(text));
    }

    [Fact]
    public async Task The_verb_writes_one_file_that_needs_no_other_and_in_which_labels_stay_text()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.AddSessionAsync(
            lab.SubjectId,
            1,
            session => session.ProtocolName = "<script>alert(1)</script>",
            trials: 4
        );
        var path = lab.Temp.PathOf("report.html");
        await Cli.SucceedAsync("report", id, path, "--data", lab.Get<LabFolder>().Root);

        var html = await File.ReadAllTextAsync(path);
        Assert.Contains("Response to &lt;b&gt;move&lt;/b&gt;", html, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|<b>|(src|href)=\"(?!data:)", html);
        var refused = await Cli.RunAsync("report", "missing", path, "--data", lab.Get<LabFolder>().Root);
        Assert.Contains("neither a file nor a session", refused.Errors, StringComparison.Ordinal);
        Assert.Equal(html, await File.ReadAllTextAsync(path));
    }

    [Fact]
    public async Task The_name_of_an_imported_file_is_in_no_report_of_it_or_of_its_replay()
    {
        await using var lab = await TestLab.StartAsync();
        var recording = await SimulatedFile.RecordAsync(new SimulatorSettings(), 30);
        var imported = await lab.Get<ImportService>()
            .ImportAsync(lab.Operator, lab.SubjectId, "surname_1984.nirs", recording, _ => { }, default);
        var replay = await lab.Get<LiveService>()
            .RecordAsync(lab.Operator, lab.Setup with { ReplayId = imported, Speed = 50 });
        await replay.Completion;

        var titles = new[] { (imported, "Imported file"), (replay.SessionId!, $"Replay of session {imported}") };
        foreach (var (id, source) in titles)
        {
            var review = await lab.Get<ReviewService>().OpenAsync(lab.Operator, id);
            var html = await lab.Get<ReportWriter>().WriteAsync(review, PipelineDesign.Review, default);
            Assert.Contains("surname", review.Session.Source, StringComparison.Ordinal);
            Assert.Contains($"<h1>P-01 · {source}</h1>", html, StringComparison.Ordinal);
            Assert.DoesNotContain("surname", html, StringComparison.Ordinal);
        }
    }

    private static string WithoutTags(string html) =>
        string.Concat(html.Split('<').Select(part => part[(part.LastIndexOf('>') + 1)..]));
}
