using Microsoft.Playwright;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Screens;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

[Collection<Alone>]
public sealed class SubjectScreenTests : IAsyncLifetime
{
    private const string Hostile = "<b>右手</b> يد";
    private static readonly SubjectTask Nothing = new(Activity.None);
    private Chromium _chromium = null!;
    private TestLab _lab = null!;
    private SlowNetwork _network = null!;
    private IPage _screen = null!;

    private ILocator Cue => _screen.Locator("#cue");

    public async ValueTask InitializeAsync()
    {
        _chromium = await Chromium.LaunchAsync();
        _lab = await TestLab.StartAsync();
        _network = new SlowNetwork(_lab.Server.Address);
        _screen = await _chromium.OpenAsync(
            $"{_network.Address}screen#{await _lab.Get<ScreenPairing>().OfferCodeAsync(_lab.Operator, _lab.RigId)}"
        );
        await _screen.Button("Go full screen, with sound").ClickAsync();
        await Wait.UntilAsync(() => _lab.Get<AcquisitionService>().ScreenOf(_lab.RigId).State is { SoundOn: true });
    }

    public async ValueTask DisposeAsync()
    {
        if (_lab is not null)
        {
            _network.Dispose();
            await _lab.DisposeAsync();
            await _chromium.DisposeAsync();
        }
    }

    [Fact]
    public async Task Through_ten_seconds_with_no_network_it_keeps_cueing_and_then_hands_everything_in()
    {
        var live = await StartAsync(
            [new("go", new DisplayCue(Hostile) { CorrectKey = Side.Right }, Nothing)],
            new InstructionStep("Begin"),
            new TrialsStep(["go"], 1, 3, 0.5, 0.5),
            new RatingStep("Tired?"),
            new TrialsStep(["go"], 1, 3, 0.5, 0.5),
            new RestStep(1)
        );
        await Cue.ShowsAsync("Begin");
        _network.GoDown();
        var outage = Task.Delay(TimeSpan.FromSeconds(10));

        await _screen.PressUntilAsync("Space", Hostile);
        await _screen.Keyboard.PressAsync("ArrowRight");
        await Cue.ShowsAsync("Tired?");
        await _screen.PressUntilAsync("4", Hostile);
        await _screen.Mouse.ClickAsync(10, 300);
        await outage;
        Assert.Contains(live.Status().Alarms, alarm => alarm.Contains("off the network", StringComparison.Ordinal));
        _network.ComeBack();
        await live.Completion.WaitAsync(Wait.Limit);

        Assert.Equal(
            [(true, false), (true, false)],
            live.Events().OfType<CueEvent>().Select(cue => (cue.Measured, cue.NotShown))
        );
        Assert.Equal(
            [(true, 1), (false, 0)],
            live.Events()
                .OfType<ResponseEvent>()
                .OrderBy(entry => entry.Trial)
                .Select(entry => (entry.Response.IsCorrect, entry.Response.Answer!.Value))
        );
        Assert.Equal(4, Assert.Single(live.Events().OfType<RatingEvent>()).Value);
    }

    [Fact]
    public async Task Trials_during_which_it_is_hidden_or_closed_are_not_shown_and_the_operator_is_warned()
    {
        var live = await StartAsync(
            [.. "abc".Select(name => new Condition($"{name}", new DisplayCue($"Task {name}"), Nothing))],
            new TrialsStep(["a"], 1, 3, 0, 0),
            new BreakStep("Wait"),
            new TrialsStep(["b", "c"], 1, 3, 0, 0) { Order = TrialOrder.Fixed }
        );
        await Cue.ShowsAsync("Task a");
        await SetHiddenAsync(true);
        await Wait.UntilAsync(() =>
            live.Status().Alarms.Any(alarm => alarm.Contains("hidden", StringComparison.Ordinal))
        );
        await SetHiddenAsync(false);
        await Cue.ShowsAsync("Wait");
        await _screen.PressUntilAsync("Enter", "Task b");
        await Cue.ShowsAsync("Task c");
        await Wait.UntilAsync(() => live.Events().OfType<CueEvent>().Count(cue => cue.Measured) == 3);
        await _screen.CloseAsync();

        // The server would wait 20 s for a screen that has only lost the network.
        await Wait.UntilAsync(() => live.Events().OfType<AlarmEvent>().Any(SaysClosed));
        await Wait.UntilAsync(() =>
        {
            _lab.Clock.Skip(TimeSpan.FromSeconds(1));
            return live.Events().OfType<CueEvent>().Last().NotShown;
        });
        Assert.Equal([true, false, true], live.Events().OfType<CueEvent>().Select(cue => cue.NotShown));
    }

    [Fact]
    public async Task It_shows_an_image_with_a_tone_and_scores_tiles_that_are_pressed()
    {
        var picture = await _screen.ScreenshotAsync();
        var image = await _lab.Get<MediaStore>()
            .AddAsync(_lab.Operator, _lab.StudyId, "picture.png", picture, MediaKind.Image);
        var live = await StartAsync(
            [
                new("picture", new DisplayCue { Image = image, Tone = new Tone(440, 0.2) }, Nothing),
                new("0-back", new SpatialNBackCue(0, Trials: 1, TrialSeconds: 4), Nothing),
            ],
            new RestStep(0.5),
            new TrialsStep(["picture", "0-back"], 1, 2, 0, 0) { Order = TrialOrder.Fixed }
        );

        await _screen.UntilAsync<bool>("document.querySelector('#cue img')?.naturalWidth > 1000");
        await Cue.Locator("[data-colour=dark]").ClickAsync();
        await Expect(Cue.Locator(".points")).ToHaveTextAsync("10");
        await live.Completion.WaitAsync(Wait.Limit);

        Assert.Equal([false, false], live.Events().OfType<CueEvent>().Select(cue => cue.NotShown));
        Assert.Equal(10, Assert.Single(live.Events().OfType<ResponseEvent>()).Response.Points);
    }

    private static bool SaysClosed(AlarmEvent alarm) => alarm.Message.Contains("closed", StringComparison.Ordinal);

    private Task<LiveSession> StartAsync(Condition[] conditions, params Step[] steps) =>
        _lab.Get<AcquisitionService>()
            .RecordAsync(
                new LiveSessionPlan([new SimulatorSettings()], _lab.Operator.AsLiveSessionOperator())
                {
                    RigId = _lab.RigId,
                    Protocol = new Protocol("test", "", conditions, [new Block("", 1, steps)]),
                }
            );

    // A headless browser never hides a page by itself.
    private Task SetHiddenAsync(bool hidden) =>
        _screen.EvaluateAsync(
            """
            value => {
              Object.defineProperty(document, "hidden", { value, configurable: true });
              document.dispatchEvent(new Event("visibilitychange"));
            }
            """,
            hidden
        );
}
