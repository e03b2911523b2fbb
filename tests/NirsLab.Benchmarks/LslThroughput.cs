using Microsoft.Extensions.Logging.Abstractions;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Storage;
using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks;

/// <summary>64 channels at 1 kHz for ten minutes, from our outlet over loopback into a session file.</summary>
internal static class LslThroughput
{
    private const int Channels = 64,
        RateHz = 1000,
        Samples = 600 * RateHz;

    public static async Task RunAsync()
    {
        var folder = new LabFolder(Directory.CreateTempSubdirectory().FullName);
        await folder.PrepareAsync();
        var store = new SessionStore(folder);
        using var outlet = LslOutlet.Open(
            new LslInfo($"Benchmark-{Guid.NewGuid():N}", "EEG", Channels, "float32", RateHz, ""),
            LslScope.Machine
        );
        var plan = new LiveSessionPlan([new LslSettings(outlet.Info.Name)], new("", "")) { AcceptsWarnings = true };
        var run = await new AcquisitionService(
            store,
            TimeProvider.System,
            NullLogger<AcquisitionService>.Instance
        ).RecordAsync(plan);
        var began = HostClock.NowSeconds;
        var cpu = Environment.CpuUsage.TotalTime;
        for (var sample = 0; sample < Samples; await Task.Delay(5))
        {
            for (; sample < Samples && began + ((double)sample / RateHz) <= HostClock.NowSeconds; sample++)
            {
                outlet.Push(
                    new LslSample(
                        began + ((double)sample / RateHz),
                        [sample, .. Enumerable.Range(1, Channels - 1).Select(_ => 20 * Random.Shared.NextDouble())],
                        []
                    )
                );
            }
        }

        await Task.Delay(1000);
        await run.StopAsync(plan.Operator);
        var share = (Environment.CpuUsage.TotalTime - cpu).TotalSeconds / (HostClock.NowSeconds - began);
        using (var reader = store.Open((await store.ListAsync(catalog => catalog.Sessions))[0]))
        {
            var counts = reader.ReadRecording().Main.Columns([0])[0];
            Console.WriteLine(
                $"{counts.Where((count, index) => count == index).Count()} of {Samples} samples stored in "
                    + $"order, {reader.Events().OfType<GapEvent>().Count()} gaps; {share:0.0%} of a core for sender "
                    + "and recorder together."
            );
        }

        Directory.Delete(folder.Root, recursive: true);
    }
}
