using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Access;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks;

/// <summary>
/// Measures how far from its planned time a cue appears, in a recorded session with a real browser as the subject
/// screen.
/// </summary>
internal static class CueTiming
{
    private const int Cues = 200;

    // This stamps each cue with the computer's wall clock, which is independent of the synchronisation being measured.
    // Date.now() rounds down, so half a millisecond is added.
    private const string StampCuesScript = """
        window.seen = [];
        const cueElement = document.getElementById("cue");
        new MutationObserver(() => {
          if (cueElement.textContent === "Go") seen.push(Date.now() + 0.5);
        }).observe(cueElement, { childList: true });
        """;

    public static async Task RunAsync()
    {
        var folder = Directory.CreateTempSubdirectory("nirslab-benchmark-");
        var options = ServerOptions.From(new LabFolder(folder.FullName), "http://127.0.0.1:0", isDemo: false);
        await using (var server = await LabServer.StartAsync(options))
        {
            using var playwright = await Playwright.CreateAsync();
            await using var browser = await BenchmarkBrowser.LaunchAsync(playwright);
            Console.WriteLine(
                "Delay each way | Onset less plan, by | Cues | Median (ms) | 95% within (ms) | Worst (ms)"
            );
            await MeasureAsync(server, browser, delayMs: 0);
            await MeasureAsync(server, browser, delayMs: 100);
        }

        folder.Delete(recursive: true);
    }

    /// <summary>Returns a protocol that shows the word "Go" many times in quick succession.</summary>
    private static Protocol Flashes()
    {
        var go = new Condition("go", new DisplayCue("Go"), new SubjectTask(Activity.None));
        var trials = new TrialsStep(["go"], Cues, 0.15, 0.1, 0.3);
        var block = new Block("", 1, [new RestStep(1), trials]);
        return new Protocol("flashes", "", [go], [block]);
    }

    private static async Task MeasureAsync(LabServer server, IBrowser browser, int delayMs)
    {
        var caller = new Caller("benchmark", "benchmark", Role.Operator);
        var acquisition = server.Services.GetRequiredService<AcquisitionService>();
        var rigs = server.Services.GetRequiredService<RigService>();
        var rigId = await rigs.SaveAsync(caller, 0, $"{delayMs} ms", "", [new SimulatorSettings()]);
        var code = await server.Services.GetRequiredService<ScreenPairing>().OfferCodeAsync(caller, rigId);
        using var network = new SlowNetwork(server.Address, TimeSpan.FromMilliseconds(delayMs));
        var viewport = new ViewportSize { Width = 1920, Height = 1080 };
        var page = await browser.NewPageAsync(new() { ViewportSize = viewport });
        await page.GotoAsync($"{network.Address}screen#{code}");
        while (!acquisition.ScreenOf(rigId).IsConnected)
        {
            await Task.Delay(100);
        }

        await page.EvaluateAsync(StampCuesScript);
        var plan = new LiveSessionPlan([new SimulatorSettings()], caller.AsLiveSessionOperator())
        {
            RigId = rigId,
            Protocol = Flashes(),
            Seed = 1,
        };
        var session = await acquisition.RecordAsync(plan);
        var screenState = await acquisition.ScreenOf(rigId).FollowAsync(CancellationToken.None).FirstAsync();
        var wallNowMs = (DateTime.UtcNow - DateTime.UnixEpoch).TotalMilliseconds;
        var wallOriginMs = wallNowMs + screenState.OriginMs - TimeProvider.System.NowMs();
        await session.Completion;

        var cues = session.Events().OfType<CueEvent>().ToList();
        var seenWallMs = await page.EvaluateAsync<double[]>("seen");
        await page.CloseAsync();

        var shownCues = cues.Where(cue => cue is { Measured: true, NotShown: false });
        Print(delayMs, "stored marker", shownCues.Select(cue => (cue.OnsetSeconds - cue.PlannedOnsetSeconds) * 1000));
        Print(delayMs, "wall clock", seenWallMs.Select(wallMs => ErrorToNearestCueMs(wallMs - wallOriginMs, cues)));
    }

    private static double ErrorToNearestCueMs(double sessionMs, List<CueEvent> cues) =>
        cues.Select(cue => sessionMs - (cue.PlannedOnsetSeconds * 1000)).MinBy(Math.Abs);

    private static void Print(int delayMs, string measuredBy, IEnumerable<double> errorsMs)
    {
        var signed = errorsMs.Order().ToList();
        var sizes = signed.Select(Math.Abs).Order().ToList();
        var median = signed[signed.Count / 2];
        var percentile95 = sizes[(int)Math.Ceiling(0.95 * sizes.Count) - 1];
        Console.WriteLine(
            $"{delayMs} ms | {measuredBy} | {signed.Count} of {Cues} | {median:+0.0;-0.0} | "
                + $"{percentile95:0.0} | {sizes[^1]:0.0}"
        );
    }
}
