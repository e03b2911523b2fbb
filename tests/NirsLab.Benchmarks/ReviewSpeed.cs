using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Demo;
using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Browser;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks;

/// <summary>What a supervisor waits for in a browser, with a two-hour hybrid session in a list of 10,000.</summary>
internal static class ReviewSpeed
{
    private const int Seconds = 7200,
        Sessions = 10_000,
        Repeats = 5;

    // From the change of range to the server's new figure, drawn.
    private const string Zoom = """
        async ([from, to]) => {
          const chart = document.querySelector("[data-testid=raw] .chart"), [old, began] = [chart.data, performance.now()];
          const drawn = new Promise((resolve) => chart.on("plotly_react", () => chart.data !== old && requestAnimationFrame(resolve)));
          Plotly.relayout(chart, { "xaxis.range[0]": from, "xaxis.range[1]": to });
          await drawn;
          return performance.now() - began;
        }
        """;

    // From an action to the first frame in which the selector is found.
    private const string Timed = """
        async ([target, value, done]) => {
          const [element, began] = [document.evaluate(target, document, null, 9).singleNodeValue, performance.now()];
          if (value === null) element.click();
          else Object.assign(element, { value: [...element.options].find((option) => option.text === value).value }).dispatchEvent(new Event("change", { bubbles: true }));
          do await new Promise(requestAnimationFrame); while (!document.evaluate(done, document, null, 9).singleNodeValue);
          return performance.now() - began;
        }
        """;

    public static async Task RunAsync()
    {
        var scratch = Directory.CreateTempSubdirectory("nirslab-benchmark-");
        try
        {
            var folder = new LabFolder(scratch.FullName);
            await using var server = await LabServer.StartAsync(
                ServerOptions.From(folder, "http://127.0.0.1:0", isDemo: true)
            );
            var link = (await server.Services.GetRequiredService<DemoLab>().OpenAsync(server.Address))[3].Trim();
            await FillAsync(folder);
            using var playwright = await Playwright.CreateAsync();
            await using var browser = await playwright.Chromium.LaunchAsync(
                LocalChromium.Find() ?? throw new InvalidOperationException(LocalChromium.Missing)
            );
            var page = await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1366, Height = 768 },
                    BaseURL = server.Address.ToString(),
                }
            );
            await page.GotoAsync(link);
            await MeasureAsync(page);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static async Task MeasureAsync(IPage page)
    {
        Task<double> TimeAsync(string target, string? value, string done) =>
            page.EvaluateAsync<double>(Timed, new[] { target, value, done });
        await page.GotoAsync("/sessions");
        await page.GetByText("operator-3").Last.WaitForAsync();
        await PrintAsync("Filter the list", round =>
            TimeAsync(
                "//select[option='operator-0']",
                $"operator-{round}",
                $"//tbody[count(tr[td='operator-{round}']) = 50]"
            )
        );

        await page.GotoAsync("/sessions?operator=hybrid");
        var opening = new List<double>();
        var drawing = new List<double>();
        var analysing = new List<double>();
        for (var round = 0; round < Repeats; round++)
        {
            await page.GetByText("Review", new() { Exact = true }).WaitForAsync();
            opening.Add(
                await TimeAsync("//td//a[starts-with(@href, '/sessions/')]", null, "//*[@data-testid='events']//td")
            );
            analysing.Add(opening[^1] + await TimeAsync("//h1", null, "//*[@data-testid='quality']"));
            await page.WaitForTimeoutAsync(3000);
            drawing.Add(await TimeAsync("//a[.='Signals']", null, "//*[@data-testid='raw']//*[@class='js-line']"));
            if (round < Repeats - 1)
            {
                await page.GotoAsync("/sessions?operator=hybrid");
            }
        }

        Print("Open: facts and events", opening);
        Print("Open: quality and averages, in the background", analysing);
        Print("Open: signals of the whole session", drawing);
        foreach (var stream in new[] { "Raw: light intensity", "Raw: EEG" })
        {
            await page.GetByLabel("Show", new() { Exact = true })
                .SelectOptionAsync(new SelectOptionValue { Label = stream });
            await page.WaitForTimeoutAsync(2000);

            // 49 s is about the longest stretch of this EEG that is read sample by sample.
            foreach (var span in new[] { 3600, 600, 49, 5 })
            {
                await PrintAsync($"{stream}, zoom to {span} s", round =>
                    page.EvaluateAsync<double>(Zoom, new[] { 500 * (round + 1), (500 * (round + 1)) + span })
                );
            }
        }

        var allocated = GC.GetTotalAllocatedBytes();
        await page.GotoAsync($"{page.Url.Split('?')[0]}?view=signals&show=raw1");
        await page.Locator("[data-testid=raw] .js-line")
            .First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        Console.WriteLine(
            $"Allocated to open the whole EEG from a link: {(GC.GetTotalAllocatedBytes() - allocated) / 1e6:0} MB"
        );
    }

    private static async Task FillAsync(LabFolder folder)
    {
        await using var catalog = folder.OpenCatalog();
        var subject = catalog.Subjects.OrderBy(candidate => candidate.Id).First();
        var store = new SessionStore(folder);
        var random = new Random(1);
        var began = DateTime.UtcNow;
        catalog.Sessions.AddRange(
            Enumerable
                .Range(0, Sessions)
                .Select(number => new Session
                {
                    Id = $"listed-{number}",
                    StudyId = subject.StudyId,
                    SubjectId = subject.Id,
                    StartedUtc = began.AddHours(-number),
                    State = SessionState.Completed,
                    OperatorName = $"operator-{number % 20}",
                    Quality = random.NextDouble(),
                })
        );
        await catalog.SaveChangesAsync();

        StreamInfo[] streams = [HybridRig.Light, HybridRig.Eeg];
        var monitors = Array.ConvertAll(streams, stream => new QualityMonitor(stream));
        var writer = await store.CreateAsync(
            new Session
            {
                StudyId = subject.StudyId,
                SubjectId = subject.Id,
                OperatorName = "hybrid",
            },
            new SessionHeader(began, "benchmark", streams, HybridRig.Montage)
        );
        for (var second = 0; second < Seconds; second++)
        {
            var batch = new SessionBatch();
            batch.Blocks.AddRange(
                streams.Select(
                    (stream, index) =>
                        (index, HybridRig.Block(stream, second * (int)stream.RateHz, (int)stream.RateHz, random))
                )
            );
            batch.Quality.AddRange(
                batch
                    .Blocks.Select(entry => monitors[entry.Stream].Add(entry.Block, 0, entry.Block.SampleCount))
                    .OfType<QualityReport>()
            );
            batch.Events.AddRange(
                second % 30 == 10 ? [new MarkerEvent(second, 10, second % 60 == 10 ? "left" : "right", 1)] : []
            );
            writer.Append(batch);
        }

        await store.FinishAsync(writer, SessionState.Completed);
    }

    private static async Task PrintAsync(string what, Func<int, Task<double>> measure)
    {
        var times = new List<double>();
        for (var round = 0; round < Repeats; round++)
        {
            times.Add(await measure(round));
        }

        Print(what, times);
    }

    private static void Print(string what, List<double> times) =>
        Console.WriteLine(
            $"{what, -50} median {times.Order().ElementAt(times.Count / 2), 6:0} ms, worst {times.Max(), 6:0} ms"
        );
}
