using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Demo;
using NirsLab.Signal.Quality;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks;

/// <summary>
/// Times what a supervisor waits for in a browser, with a two-hour hybrid session in a list of 10,000.
/// </summary>
internal static class ReviewSpeed
{
    private const int Seconds = 7200;
    private const int Sessions = 10_000;
    private const int Operators = 20;
    private const int RowsPerPage = 50;
    private const int Repeats = 5;

    // This line of the demo's greeting holds the link that signs in.
    private const int SignInLinkLine = 3;

    // This times a zoom, from the change of range until the server's new figure is drawn.
    private const string TimeZoomScript = """
        async ([from, to]) => {
          const chart = document.querySelector("[data-testid=raw] .js-plotly-plot");
          const oldData = chart.data;
          const began = performance.now();
          const drawn = new Promise((resolve) => {
            chart.on("plotly_react", () => {
              if (chart.data !== oldData) requestAnimationFrame(resolve);
            });
          });
          Plotly.relayout(chart, { "xaxis.range[0]": from, "xaxis.range[1]": to });
          await drawn;
          return performance.now() - began;
        }
        """;

    // This times a click, until the first frame in which the XPath of its result finds something.
    private const string TimeClickScript = """
        async (element, resultPath) => {
          const findResult = () =>
            document.evaluate(resultPath, document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue;
          const began = performance.now();
          element.click();
          do {
            await new Promise(requestAnimationFrame);
          } while (!findResult());
          return performance.now() - began;
        }
        """;

    // The longest stretch of this EEG that is read sample by sample is about 49 s.
    private static readonly int[] ZoomSpansSeconds = [3600, 600, 49, 5];

    public static async Task RunAsync()
    {
        var scratch = Directory.CreateTempSubdirectory("nirslab-benchmark-");
        try
        {
            var folder = new LabFolder(scratch.FullName);
            var options = ServerOptions.From(folder, "http://127.0.0.1:0", isDemo: true);
            await using var server = await LabServer.StartAsync(options);
            var greeting = await server.Services.GetRequiredService<DemoLab>().OpenAsync(server.Address);
            await FillAsync(folder);

            using var playwright = await Playwright.CreateAsync();
            await using var browser = await BenchmarkBrowser.LaunchAsync(playwright);
            var viewport = new ViewportSize { Width = 1366, Height = 768 };
            var page = await browser.NewPageAsync(
                new() { ViewportSize = viewport, BaseURL = server.Address.ToString() }
            );
            await page.GotoAsync(greeting[SignInLinkLine].Trim());

            await MeasureFilteringAsync(page);
            await MeasureOpeningAsync(page);
            await MeasureZoomingAsync(page, "Raw: light intensity");
            await MeasureZoomingAsync(page, "Raw: EEG");
            await MeasureAllocationAsync(page);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static async Task MeasureFilteringAsync(IPage page)
    {
        await page.GotoAsync("/sessions");
        await page.GetByText("operator-3").Last.WaitForAsync();
        var timesMs = new List<double>();
        for (var round = 0; round < Repeats; round++)
        {
            var name = $"operator-{round}";
            var option = await OpenSelectAsync(page, "Operator", name);
            var filteredTable = $"//tbody[count(tr[td[normalize-space()='{name}']]) = {RowsPerPage}]";
            timesMs.Add(await TimeClickAsync(option, filteredTable));
            await option.WaitForAsync(new() { State = WaitForSelectorState.Detached });
        }

        Print("Filter the list", timesMs);
    }

    /// <summary>Opens the hybrid session again and again, and leaves the page on its signals.</summary>
    private static async Task MeasureOpeningAsync(IPage page)
    {
        var sessionLink = page.Locator("td a[href^='/sessions/']").First;
        var heading = page.Locator("h1").First;
        var signalsLink = page.GetByRole(AriaRole.Link, new() { Name = "Signals", Exact = true });
        var openingMs = new List<double>();
        var analysingMs = new List<double>();
        var drawingMs = new List<double>();
        for (var round = 0; round < Repeats; round++)
        {
            await page.GotoAsync("/sessions?operator=hybrid");
            var eventsMs = await TimeClickAsync(sessionLink, "//*[@data-testid='events']//td");
            openingMs.Add(eventsMs);

            // A click on the heading does nothing, so this times only the further wait for the analysis.
            var furtherMs = await TimeClickAsync(heading, "//*[@data-testid='quality']");
            analysingMs.Add(eventsMs + furtherMs);

            await page.WaitForTimeoutAsync(3000);
            drawingMs.Add(await TimeClickAsync(signalsLink, "//*[@data-testid='raw']//*[@class='js-line']"));
        }

        Print("Open: facts and events", openingMs);
        Print("Open: quality and averages, in the background", analysingMs);
        Print("Open: signals of the whole session", drawingMs);
    }

    private static async Task MeasureZoomingAsync(IPage page, string signal)
    {
        var option = await OpenSelectAsync(page, "Show", signal);
        await option.ClickAsync();
        await page.WaitForTimeoutAsync(2000);
        foreach (var spanSeconds in ZoomSpansSeconds)
        {
            var timesMs = new List<double>();
            for (var round = 0; round < Repeats; round++)
            {
                var fromSeconds = 500 * (round + 1);
                int[] range = [fromSeconds, fromSeconds + spanSeconds];
                timesMs.Add(await page.EvaluateAsync<double>(TimeZoomScript, range));
            }

            Print($"{signal}, zoom to {spanSeconds} s", timesMs);
        }
    }

    private static async Task MeasureAllocationAsync(IPage page)
    {
        var sessionUrl = page.Url.Split('?')[0];
        var bytesBefore = GC.GetTotalAllocatedBytes();
        await page.GotoAsync($"{sessionUrl}?view=signals&show=raw1");
        var trace = page.Locator("[data-testid=raw] .js-line").First;
        await trace.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        var megabytes = (GC.GetTotalAllocatedBytes() - bytesBefore) / 1e6;
        Console.WriteLine($"Allocated to open the whole EEG from a link: {megabytes:0} MB");
    }

    /// <summary>Opens the select that has the label, and returns one of its options without choosing it.</summary>
    private static async Task<ILocator> OpenSelectAsync(IPage page, string label, string option)
    {
        await page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }).ClickAsync();
        return page.GetByRole(AriaRole.Option, new() { Name = option, Exact = true });
    }

    /// <summary>Waits for the target, clicks it, and returns the milliseconds until the result appears.</summary>
    private static Task<double> TimeClickAsync(ILocator target, string resultXPath) =>
        target.EvaluateAsync<double>(TimeClickScript, resultXPath);

    private static async Task FillAsync(LabFolder folder)
    {
        await using var catalog = folder.OpenCatalog();
        var subject = catalog.Subjects.OrderBy(candidate => candidate.Id).First();
        var random = new Random(1);
        var nowUtc = DateTime.UtcNow;
        for (var number = 0; number < Sessions; number++)
        {
            var listed = new Session
            {
                Id = $"listed-{number}",
                StudyId = subject.StudyId,
                SubjectId = subject.Id,
                StartedUtc = nowUtc.AddHours(-number),
                State = SessionState.Completed,
                OperatorName = $"operator-{number % Operators}",
                Quality = random.NextDouble(),
            };
            catalog.Sessions.Add(listed);
        }

        await catalog.SaveChangesAsync();
        await StoreHybridSessionAsync(new SessionStore(folder), subject, nowUtc, random);
    }

    private static async Task StoreHybridSessionAsync(
        SessionStore store,
        Subject subject,
        DateTime startedUtc,
        Random random
    )
    {
        var session = new Session
        {
            StudyId = subject.StudyId,
            SubjectId = subject.Id,
            OperatorName = "hybrid",
        };
        var header = HybridRig.Header(startedUtc);
        var monitors = header.Streams.Select(stream => new QualityMonitor(stream)).ToArray();
        var writer = await store.CreateAsync(session, header);
        for (var second = 0; second < Seconds; second++)
        {
            var batch = HybridRig.Batch(second, seconds: 1, random);
            foreach (var (stream, block) in batch.Blocks)
            {
                if (monitors[stream].Add(block, 0, block.SampleCount) is { } report)
                {
                    batch.Quality.Add(report);
                }
            }

            // A trial starts every 30 s, for each hand in turn.
            if (second % 30 == 10)
            {
                var label = second % 60 == 10 ? "left" : "right";
                batch.Events.Add(new MarkerEvent(second, 10, label, 1));
            }

            writer.Append(batch);
        }

        await store.FinishAsync(writer, SessionState.Completed);
    }

    private static void Print(string title, List<double> timesMs)
    {
        var medianMs = timesMs.Order().ElementAt(timesMs.Count / 2);
        Console.WriteLine($"{title, -50} median {medianMs, 6:0} ms, worst {timesMs.Max(), 6:0} ms");
    }
}
