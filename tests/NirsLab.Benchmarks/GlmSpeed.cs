using System.Diagnostics;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;

namespace NirsLab.Benchmarks;

/// <summary>Times the GLM of a two-hour session, and measures the live t-map's share of a core.</summary>
internal static class GlmSpeed
{
    private const int Seconds = 7200;
    private const int LiveSeconds = 600;
    private const int TrialSeconds = 30;
    private const int TaskSeconds = 10;

    private static int RateHz => (int)HybridRig.Light.RateHz;

    public static Task RunAsync()
    {
        var light = HybridRig.Light;
        var cues = Enumerable.Range(1, (Seconds / TrialSeconds) - 1).Select(CueOf).ToArray();
        var intensity = new RecordedStream(light, HybridRig.Block(light, 0, Seconds * RateHz, new Random(1)));
        var hemoglobin = Glm.Preprocessing(light).Apply(intensity, HybridRig.Montage);
        MeasureFit(hemoglobin, cues);
        MeasureLiveMap(hemoglobin, cues);
        return Task.CompletedTask;
    }

    private static Marker CueOf(int trial) => new(TrialSeconds * trial, TaskSeconds, trial % 2 == 0 ? "right" : "left");

    private static void MeasureFit(RecordedStream hemoglobin, Marker[] cues)
    {
        var watch = Stopwatch.StartNew();
        var glm = Glm.Fit(hemoglobin, HybridRig.Montage, cues, new GlmSettings(), CancellationToken.None);
        Console.WriteLine($"Two hours, {glm.Estimates.Count} estimates: {watch.Elapsed.TotalSeconds:0.0} s");
    }

    private static void MeasureLiveMap(RecordedStream hemoglobin, Marker[] cues)
    {
        var live = new RecursiveGlm(
            hemoglobin.Info,
            HybridRig.Montage,
            ["right", "left"],
            Pipeline.Live(hemoglobin.Info)
        );
        var samples = hemoglobin.Samples;
        var blocks = Enumerable.Range(0, LiveSeconds * RateHz).Select(sample => samples.Slice(sample, 1)).ToList();
        var watch = Stopwatch.StartNew();
        foreach (var blocksOfSecond in blocks.Chunk(RateHz))
        {
            foreach (var block in blocksOfSecond)
            {
                live.Take(block, cues);
            }

            // Both conditions' maps are computed once a second. Only their cost matters here.
            live.TValues(0);
            live.TValues(1);
        }

        Console.WriteLine($"Live map: {watch.Elapsed.TotalSeconds / LiveSeconds:0.00%} of a core");
    }
}
