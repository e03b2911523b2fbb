using Microsoft.Extensions.Logging.Abstractions;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Storage;
using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks;

/// <summary>
/// Sends 64 channels at 1 kHz for ten minutes, from NirsLab's LSL outlet over loopback into a session file.
/// </summary>
internal static class LslThroughput
{
    private const int Channels = 64;
    private const int RateHz = 1000;
    private const int Samples = 600 * RateHz;
    private const double NoiseAmplitude = 20;

    public static async Task RunAsync()
    {
        var folder = new LabFolder(Directory.CreateTempSubdirectory().FullName);
        await folder.PrepareAsync();
        var store = new SessionStore(folder);
        var info = new LslInfo($"Benchmark-{Guid.NewGuid():N}", "EEG", Channels, "float32", RateHz, "");
        using var outlet = LslOutlet.Open(info, LslScope.Machine);
        var plan = new LiveSessionPlan([new LslSettings(outlet.Info.Name)], new("", "")) { AcceptsWarnings = true };
        var acquisition = new AcquisitionService(store, TimeProvider.System, NullLogger<AcquisitionService>.Instance);
        var session = await acquisition.RecordAsync(plan);

        var began = HostClock.NowSeconds;
        var cpuBefore = Environment.CpuUsage.TotalTime;
        await SendAsync(outlet, began);
        await Task.Delay(1000);
        await session.StopAsync(plan.Operator);
        var cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;

        await ReportAsync(store, coreShare: cpuSeconds / (HostClock.NowSeconds - began));
        Directory.Delete(folder.Root, recursive: true);
    }

    /// <summary>Sends every sample in real time. The first channel holds the sample's number.</summary>
    private static async Task SendAsync(LslOutlet outlet, double beganSeconds)
    {
        for (var sample = 0; sample < Samples; sample++)
        {
            var dueSeconds = beganSeconds + ((double)sample / RateHz);
            while (HostClock.NowSeconds < dueSeconds)
            {
                await Task.Delay(5);
            }

            var noise = Enumerable.Range(1, Channels - 1).Select(_ => NoiseAmplitude * Random.Shared.NextDouble());
            outlet.Push(new LslSample(dueSeconds, [sample, .. noise], []));
        }
    }

    private static async Task ReportAsync(SessionStore store, double coreShare)
    {
        var sessions = await store.ListAsync(catalog => catalog.Sessions);
        using var reader = store.Open(sessions[0]);
        var sampleNumbers = reader.ReadRecording().Main.Columns([0])[0];
        var inOrder = sampleNumbers.Where((number, index) => number == index).Count();
        var gaps = reader.Events().OfType<GapEvent>().Count();
        Console.WriteLine(
            $"{inOrder} of {Samples} samples stored in order, {gaps} gaps; {coreShare:0.0%} of a core for sender "
                + "and recorder together."
        );
    }
}
