using System.Diagnostics;
using NirsLab.Analysis.Responses;

namespace NirsLab.Benchmarks;

/// <summary>The GLM of a two-hour session, and the live t-map's share of a core.</summary>
internal static class GlmSpeed
{
    private const int Seconds = 7200,
        LiveSeconds = 600;

    public static Task RunAsync()
    {
        var light = HybridRig.Light;
        var rate = (int)HybridRig.Light.RateHz;
        Marker[] cues =
        [
            .. Enumerable
                .Range(1, (Seconds / 30) - 1)
                .Select(trial => new Marker(30 * trial, 10, trial % 2 == 0 ? "right" : "left")),
        ];
        var hemoglobin = Glm.Preprocessing(light)
            .Apply(
                new RecordedStream(light, HybridRig.Block(light, 0, Seconds * rate, new Random(1))),
                HybridRig.Montage
            );
        var watch = Stopwatch.StartNew();
        var glm = Glm.Fit(hemoglobin, HybridRig.Montage, cues, new GlmSettings(), CancellationToken.None);
        Console.WriteLine($"Two hours, {glm.Estimates.Count} estimates: {watch.Elapsed.TotalSeconds:0.0} s");

        var live = new RecursiveGlm(hemoglobin.Info, HybridRig.Montage, ["right", "left"]);
        var blocks = Enumerable
            .Range(0, LiveSeconds * rate)
            .Select(sample => new SampleBlock(
                [hemoglobin.TimesSeconds[sample]],
                hemoglobin.Samples.Row(sample).ToArray(),
                hemoglobin.Info.Channels.Count
            ))
            .ToList();
        watch.Restart();
        foreach (var second in blocks.Chunk(rate))
        {
            Array.ForEach(second, block => live.Take(block, cues));
            _ = (live.TValues(0), live.TValues(1));
        }

        Console.WriteLine($"Live map: {watch.Elapsed.TotalSeconds / LiveSeconds:0.00%} of a core");
        return Task.CompletedTask;
    }
}
