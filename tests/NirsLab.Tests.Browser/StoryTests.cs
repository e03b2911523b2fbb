using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using NirsLab.Formats;
using NirsLab.Protocols;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>
/// Follows a newcomer's first minutes with the demo, which runs as a process of its own. An operator, a subject and a
/// supervisor each have a page open.
/// </summary>
public sealed partial class StoryTests : IAsyncLifetime
{
    private readonly TempFolder _temp = new();
    private NirsLabProcess? _server;
    private Chromium? _chromium;
    private IPage _operator = null!;
    private IPage _supervisor = null!;
    private IPage _screen = null!;

    public async ValueTask InitializeAsync()
    {
        _chromium = await Chromium.LaunchAsync();
        _server = new NirsLabProcess("--demo", "--data", _temp.PathOf("demo"), "--urls", "http://127.0.0.1:0");
        await Wait.UntilAsync(() => _server.Output.Any(line => line.Contains("listening", StringComparison.Ordinal)));
        var links = _server
            .Output.Select(line => line.Trim())
            .Where(line => line.StartsWith("http", StringComparison.Ordinal))
            .ToList();
        _operator = await _chromium.OpenAsync(links[0]);
        _supervisor = await _chromium.OpenAsync(links[1]);
        await _operator.Link("Open").ClickAsync();
        await _supervisor.Link("Watch").ClickAsync();
        _screen = await _chromium.PairScreenAsync(_operator);
    }

    public async ValueTask DisposeAsync()
    {
        var logged = _server?.Errors.ToList() ?? [];
        _server?.Dispose();
        _temp.Dispose();
        if (_chromium is not null)
        {
            await _chromium.DisposeAsync();
        }

        Assert.True(logged.Count == 0, string.Join('\n', logged));
    }

    [Fact]
    public async Task A_demo_session_is_cued_drawn_watched_reviewed_and_downloaded()
    {
        const int Seed = 1;
        var planned = BuiltInProtocols.Named("demo").Expand(Seed).Trials().ToList();
        await _operator.ChooseAsync("Subject", "SIM-02");
        await _operator.ChooseAsync("Protocol", "demo");
        await _operator.EnterAsync("Seed", $"{Seed}");
        await _operator.ChooseAsync("Speed", "2×");
        await _operator.Button("Check signals").ClickAsync();
        await _operator.StatusIsAsync("Preview");
        await _operator.ReloadAsync();
        await Expect(_operator.Field("Seed")).ToHaveValueAsync($"{Seed}");
        await _operator.GetByTestId("advice").ShowsAsync("28 good");

        await _operator.Button("Start").ClickAsync();
        await _operator.StatusIsAsync("Recording");
        await _supervisor.StatusIsAsync("Recording");
        await Expect(_supervisor.Locator(".live button:visible:not(.view-tabs *)")).ToHaveCountAsync(0);
        foreach (var trial in planned.Take(2))
        {
            await _screen.Locator("#cue").ShowsAsync(trial.Label == "left" ? "Left hand" : "Right hand");
            await Drawn.UntilAsync(_operator, "map", drawn => IsWarmOppositeTheHand(drawn, trial.Label));
            await Expect(_screen.Locator("[data-symbol=cross]")).ToBeVisibleAsync();
        }

        // What a reloaded page draws at once is older than the page.
        await _operator.ReloadAsync();
        await Drawn.UntilAsync(_operator, "traces", drawn => drawn.HboColumns > 0);
        var traces = await Drawn.OnAsync(_operator, "traces");
        Assert.True(traces is { HboColumns: > 0.6, HbrColumns: > 0.6, ShadedColumns: > 0.1 and < 0.5 }, $"{traces}");
        await Drawn.UntilAsync(_operator, "detector", drawn => drawn.AccentColumns > 0.3);
        await Drawn.UntilAsync(_supervisor, "traces", drawn => drawn is { HboColumns: > 0.6, ShadedColumns: > 0.1 });
        await _operator.GetByTestId("streams").ShowsAsync("of 10 Hz");
        Assert.False(
            await _operator.EvaluateAsync<bool>("document.documentElement.scrollHeight > innerHeight"),
            "The live page must fit a laptop."
        );

        await _operator.StatusIsAsync("Completed");
        await _screen.Locator("#cue").ShowsAsync("Ready");
        await _supervisor.Link("Sessions").ClickAsync();
        await Expect(_supervisor.Link("Review")).ToHaveCountAsync(2);
        await _supervisor.Link("Review").First.ClickAsync();
        await _supervisor.GetByTestId("response-summary").ShowsAsync("over 2 trials");
        await Expect(_supervisor.GetByTestId("events").GetByText("on screen")).ToHaveCountAsync(4);
        var downloaded = await _supervisor.DownloadAsync(_temp.PathOf("demo.snirf"));
        Assert.Equal(planned.Select(trial => trial.Label), downloaded.Markers.Select(marker => marker.Label));
    }

    [Fact]
    public async Task A_real_recording_is_uploaded_replayed_reviewed_and_downloaded_unchanged()
    {
        var source = Corpus.Recording("tapping/tapping.snirf");
        await _operator.UploadAsync(source);
        await _operator.CreateSessionAsync("SIM-03");
        await _operator.Button("Replay").ClickAsync();
        await _operator.ChooseAsync("Speed", "20×");
        await _operator.Button("Start").ClickAsync();

        await _screen.UntilAsync<bool>("document.getElementById('cue').textContent === 'tap'");
        await Drawn.UntilAsync(_supervisor, "traces", drawn =>
            drawn is { HboColumns: > 0.6, HbrColumns: > 0.6, ShadedColumns: > 0.05 }
        );
        await Drawn.UntilAsync(_operator, "map", drawn => drawn.WarmthLeft != 0 && drawn.WarmthRight != 0);
        await Drawn.UntilAsync(_operator, "detector", drawn => drawn.AccentColumns > 0.5);
        await _operator.Link("Review this session").ClickAsync();

        var summary = _operator.GetByTestId("response-summary");
        await summary.ShowsAsync("over 12 trials");
        await Expect(_operator.Locator("[aria-label=Response] .picker label:has(input:checked)"))
            .ToHaveTextAsync(["S7_D9", "S9_D9", "S10_D9"]);
        var peak = Peak().Match(await summary.InnerTextAsync());
        Assert.InRange(double.Parse(peak.Groups[1].Value, CultureInfo.InvariantCulture), 0.4, 0.6);
        Assert.InRange(double.Parse(peak.Groups[2].Value, CultureInfo.InvariantCulture), 4, 6);
        await Expect(_operator.GetByTestId("block-average").Locator(".scatterlayer .trace")).ToHaveCountAsync(6);
        SimulatedFile.AssertSameData(
            RecordingFiles.Read(source),
            await _operator.DownloadAsync(_temp.PathOf("replayed.snirf"))
        );
    }

    [Fact]
    public async Task When_the_server_is_killed_no_page_goes_on_saying_Recording()
    {
        await _operator.ChooseAsync("Subject", "SIM-02");
        await _operator.Button("Start").ClickAsync();
        await _operator.StatusIsAsync("Recording");
        await _supervisor.Link("Rigs").ClickAsync();
        await _supervisor.Link("Watch").WaitForAsync();
        await _supervisor.StatusIsAsync("Recording");

        _chromium!.LosesItsServer = true;
        _server!.Kill();

        await Expect(_operator.GetByTestId("status")).ToBeHiddenAsync();
        await Expect(_supervisor.GetByTestId("status")).ToBeHiddenAsync();
        await Expect(_operator.Locator("#components-reconnect-modal"))
            .ToHaveCSSAsync("background-color", "rgb(179, 38, 30)");
        await Expect(_screen.Locator("body")).ToHaveTextAsync("", new() { UseInnerText = true });
        var sessions = await Cli.SucceedAsync("sessions", "--json", "--data", _temp.PathOf("demo"));
        Assert.Equal("interrupted", sessions.Json[0].GetProperty("state").GetString());
    }

    private static bool IsWarmOppositeTheHand(Drawn map, string hand)
    {
        const double ClearLead = 20;
        var opposite = hand == "left" ? map.WarmthRight : map.WarmthLeft;
        var sameSide = hand == "left" ? map.WarmthLeft : map.WarmthRight;
        return opposite > Math.Max(sameSide, 0) + ClearLead;
    }

    [GeneratedRegex(@"peaks at (\S+) µM, (\S+) s")]
    private static partial Regex Peak();
}
