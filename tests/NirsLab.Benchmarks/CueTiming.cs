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
using NirsLab.Tests.Browser;
using NirsLab.Tests.Support;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks;

/// <summary>
/// How far from its plan a cue appears, in a recorded session with a real browser as the subject screen.
/// </summary>
internal static class CueTiming
{
    private const int Cues = 200;

    // Stamps each cue with the computer's own wall clock, which owes nothing to the synchronisation that is being
    // measured.
    private const string Witness = """
        window.seen = [];
        new MutationObserver(() => document.getElementById("cue").textContent === "Go" && seen.push(Date.now() + 0.5))
          .observe(document.getElementById("cue"), { childList: true });
        """;

    private static readonly Protocol Flashes = new(
        "flashes",
        "",
        [new("go", new DisplayCue("Go"), new SubjectTask(Activity.None))],
        [new("", 1, [new RestStep(1), new TrialsStep(["go"], Cues, 0.15, 0.1, 0.3)])]
    );

    public static async Task RunAsync()
    {
        var folder = Directory.CreateTempSubdirectory("nirslab-benchmark-");
        await using (
            var server = await LabServer.StartAsync(
                ServerOptions.From(new LabFolder(folder.FullName), "http://127.0.0.1:0", isDemo: false)
            )
        )
        {
            using var playwright = await Playwright.CreateAsync();
            await using var browser = await playwright.Chromium.LaunchAsync(
                LocalChromium.Find() ?? throw new InvalidOperationException(LocalChromium.Missing)
            );
            Console.WriteLine(
                "Delay each way | Onset less plan, by | Cues | Median (ms) | 95% within (ms) | Worst (ms)"
            );
            foreach (var delayMs in new[] { 0, 100 })
            {
                await MeasureAsync(server, browser, delayMs);
            }
        }

        folder.Delete(recursive: true);
    }

    private static async Task MeasureAsync(LabServer server, IBrowser browser, int delayMs)
    {
        var caller = new Caller("benchmark", "benchmark", Role.Operator);
        var acquisition = server.Services.GetRequiredService<AcquisitionService>();
        var rigId = await server
            .Services.GetRequiredService<RigService>()
            .SaveAsync(caller, 0, $"{delayMs} ms", "", [new SimulatorSettings()]);
        var code = await server.Services.GetRequiredService<ScreenPairing>().OfferCodeAsync(caller, rigId);
        using var network = new SlowNetwork(server.Address, TimeSpan.FromMilliseconds(delayMs));
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1920, Height = 1080 },
            }
        );
        await page.GotoAsync($"{network.Address}screen#{code}");
        while (!acquisition.ScreenOf(rigId).IsConnected)
        {
            await Task.Delay(100);
        }

        await page.EvaluateAsync(Witness);
        var run = await acquisition.RecordAsync(
            new LiveSessionPlan([new SimulatorSettings()], caller.AsOperator())
            {
                RigId = rigId,
                Protocol = Flashes,
                Seed = 1,
            }
        );
        var originMs = (await acquisition.ScreenOf(rigId).FollowAsync(CancellationToken.None).FirstAsync()).OriginMs;
        var wallOriginMs =
            (DateTime.UtcNow - DateTime.UnixEpoch).TotalMilliseconds + originMs - TimeProvider.System.NowMs();
        await run.Completion;

        var cues = run.Events().OfType<CueEvent>().ToList();
        var seen = await page.EvaluateAsync<double[]>("seen");
        await page.CloseAsync();
        Print(
            delayMs,
            "stored marker",
            cues.Where(cue => cue is { Measured: true, NotShown: false })
                .Select(cue => (cue.OnsetSeconds - cue.PlannedOnsetSeconds) * 1000)
        );
        Print(
            delayMs,
            "wall clock",
            seen.Select(wallMs =>
                cues.Select(cue => wallMs - wallOriginMs - (cue.PlannedOnsetSeconds * 1000)).MinBy(Math.Abs)
            )
        );
    }

    private static void Print(int delayMs, string by, IEnumerable<double> errorsMs)
    {
        var signed = errorsMs.Order().ToList();
        var sizes = signed.Select(Math.Abs).Order().ToList();
        Console.WriteLine(
            $"{delayMs} ms | {by} | {signed.Count} of {Cues} | {signed[signed.Count / 2]:+0.0;-0.0} | "
                + $"{sizes[(int)Math.Ceiling(0.95 * sizes.Count) - 1]:0.0} | {sizes[^1]:0.0}"
        );
    }
}
