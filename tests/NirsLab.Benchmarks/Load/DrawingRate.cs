namespace NirsLab.Benchmarks.Load;

/// <summary>How often the live page redraws 32 traces of EEG at 250 Hz, once they fill the window.</summary>
internal static class DrawingRate
{
    private const int Traces = 32,
        MeasuredSeconds = 15,
        LeastFramesPerSecond = 18;

    // The page wipes the canvas once for each frame that it draws, and the browser withholds animation frames while it
    // is behind.
    private const string Count = """
        async (seconds) => {
          const pen = document.querySelector("[data-chart=traces]").getContext("2d");
          const [frames, began] = [Array(seconds).fill(0), performance.now()];
          pen.clearRect = (...area) => {
            frames[Math.floor((performance.now() - began) / 1000)]++;
            CanvasRenderingContext2D.prototype.clearRect.apply(pen, area);
          };
          await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
          delete pen.clearRect;
          return frames.slice(0, seconds);
        }
        """;

    // Separate bands of the traces' own colour, down a strip in the middle of the plot.
    private const string CountTraces = """
        () => {
          const canvas = document.querySelector("[data-chart=traces]");
          const pen = new OffscreenCanvas(20, canvas.height).getContext("2d");
          pen.fillStyle = getComputedStyle(canvas).getPropertyValue("--text");
          pen.fillRect(0, 0, 1, 1);
          const ink = pen.getImageData(0, 0, 1, 1).data;
          pen.clearRect(0, 0, 1, 1);
          pen.drawImage(canvas, -canvas.width / 2, 0);
          const isInk = (pixels, at) =>
                pixels[at + 3] > 200 && [0, 1, 2].every((part) => Math.abs(pixels[at + part] - ink[part]) < 30);
          const rows = Array.from({ length: canvas.height }, (_, y) =>
                pen.getImageData(0, y, 20, 1).data.some((_, at, pixels) => at % 4 === 0 && isInk(pixels, at)));
          return rows.filter((hasInk, y) => hasInk && !rows[y - 1]).length;
        }
        """;

    private static readonly (int Seconds, string Option)[] Windows =
    [
        (10, "10 s"),
        (30, "30 s"),
        (60, "1 min"),
        (120, "2 min"),
        (300, "5 min"),
    ];

    public static async Task<int> RunAsync(double longestWindowSeconds)
    {
        var targets = new Targets();
        using var sender = new Sender(
            HybridRig.Eeg with
            {
                RateHz = 250,
                Channels = [.. HybridRig.Eeg.Channels.Take(Traces)],
            },
            seed: 1
        );
        using var lab = new ServedLab();
        await lab.StartAsync([
            [sender],
        ]);
        await using var person = await OperatorBrowser.SignInAsync(lab);
        await person.StartSessionAsync(lab.Rigs[0]);
        await person.Page.GetByText("Channels:").ClickAsync();
        await person.PressAsync("All");
        await person.Page.GetByText($"Channels: {Traces} of {Traces}").ClickAsync();
        foreach (var (seconds, option) in Windows.Where(window => window.Seconds <= longestWindowSeconds))
        {
            await person.ChooseAsync("Window", option);
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(1, seconds - (sender.SentCount / sender.Stream.RateHz))));
            var cpu = new CpuMeter(lab.Server);
            var frames = await person.Page.EvaluateAsync<int[]>(Count, MeasuredSeconds);
            var (cores, others) = cpu.Since();
            var traces = await person.Page.EvaluateAsync<int>(CountTraces);
            targets.Check(
                traces == Traces && frames.Average() >= LeastFramesPerSecond,
                $"Window of {option}: {traces} traces at {frames.Average():0.0} frames a second, and "
                    + $"{frames.Min()} in the worst second."
            );
            Console.WriteLine($"       The server took {cores:0.00} of a core. {others}");
        }

        return targets.ExitCode;
    }
}
